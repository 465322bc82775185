package io.zhat.importance;

import io.zhat.simd.PortableMath;
import java.io.Serializable;

/**
 * The sums over independent weights from which their mean and its error follow.
 *
 * @param count the number of weights, zeros included
 * @param logSum the log of their sum
 * @param logSquares the log of the sum of their squares
 */
public record WeightSums(long count, double logSum, double logSquares) implements Serializable {
    public static final WeightSums NONE = new WeightSums(0, LogSpace.ZERO, LogSpace.ZERO);

    public WeightSums plus(WeightSums other) {
        return new WeightSums(
                count + other.count, LogSpace.add(logSum, other.logSum), LogSpace.add(logSquares, other.logSquares));
    }

    public double logMean() {
        return logSum - PortableMath.log((double) count);
    }

    /** Returns Kish's effective sample size. */
    public double effectiveSize() {
        return LogSpace.ratio(2 * logSum, logSquares);
    }

    /** Returns the variance of one weight over the square of the mean; infinite if the weights cannot tell. */
    public double relativeVariance() {
        if (count < 2 || logSum == LogSpace.ZERO) {
            return Double.POSITIVE_INFINITY;
        }
        return Math.max(0, count / effectiveSize() - 1) * count / (count - 1);
    }

    /** Returns the standard error of {@link #logMean()}, by the delta method. */
    public double standardError() {
        return Math.sqrt(relativeVariance() / count);
    }
}
