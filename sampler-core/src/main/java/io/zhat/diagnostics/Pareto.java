package io.zhat.diagnostics;

import io.zhat.Internal;
import io.zhat.simd.PortableMath;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Pareto-smoothed importance sampling (Vehtari et al. 2024). The shape k-hat of a generalised Pareto distribution,
 * fitted to the largest weights, tells how many moments they have: fewer than 1 / k.
 */
@Internal
public final class Pareto {
    private static final int SHORTEST_TAIL = 5;

    private Pareto() {}

    /**
     * Weights after smoothing.
     */
    public static final class Smoothed {
        private final double[] logWeights;
        private final double khat;

        private Smoothed(double[] logWeights, double khat) {
            this.logWeights = logWeights;
            this.khat = khat;
        }

        /** Returns the log weights, in the order and on the scale in which they were given. */
        public double[] logWeights() {
            return logWeights;
        }

        public double khat() {
            return khat;
        }
    }

    private record Fit(double shape, double scale) {
        double quantile(double probability) {
            return scale * StrictMath.expm1(-shape * StrictMath.log1p(-probability)) / shape;
        }
    }

    /** Returns how many of the largest weights of so many independent draws form the tail. */
    public static int tailLength(long draws) {
        return tailLength(draws, 1);
    }

    private static int tailLength(long draws, double relativeEfficiency) {
        return (int) Math.ceil(Math.min(0.2 * draws, 3 * Math.sqrt(draws / relativeEfficiency)));
    }

    /** Returns the largest k-hat at which an estimate from so many draws can be used. */
    public static double limit(long draws) {
        return Math.min(0.7, 1 - 1 / StrictMath.log10((double) draws));
    }

    /** Returns k-hat for the log weights of all draws. */
    public static double khat(double[] logWeights) {
        return khat(logWeights, logWeights.length);
    }

    /**
     * Returns k-hat from only the largest log weights of {@code draws} draws, in any order. It uses the largest
     * {@code tailLength(draws) + 1}, or all if there are fewer. Too short a tail gives infinity. A tail that is flat
     * to within rounding, as from an exact proposal, gives minus infinity.
     */
    public static double khat(double[] largestLogWeights, long draws) {
        double[] sorted = largestLogWeights.clone();
        Arrays.sort(sorted);
        int length = Math.min(tailLength(draws), sorted.length - 1);
        return fitLogTail(Arrays.copyOfRange(sorted, Math.max(0, sorted.length - length - 1), sorted.length)).shape;
    }

    /**
     * Replaces the largest weights by the quantiles of the fitted distribution, none above the largest weight.
     *
     * @param relativeEfficiency the effective sample size over the number of draws; 1 for independent draws
     */
    public static Smoothed smooth(double[] logWeights, double relativeEfficiency) {
        int[] order = new Ordering().of(logWeights);
        int length = Math.min(tailLength(order.length, relativeEfficiency), order.length - 1);
        int cutoff = order.length - length - 1;
        double[] tail = new double[length + 1];
        Arrays.setAll(tail, i -> logWeights[order[cutoff + i]]);
        Fit fit = fitLogTail(tail);
        double[] smoothed = logWeights.clone();
        if (Double.isFinite(fit.shape)) {
            double floor = PortableMath.exp(tail[0] - tail[length]);
            for (int i = 0; i < length; i++) {
                double weight = floor + fit.quantile((i + 0.5) / length);
                smoothed[order[cutoff + 1 + i]] = tail[length] + Math.min(0, PortableMath.log(weight));
            }
        }
        return new Smoothed(smoothed, fit.shape);
    }

    /** Returns the larger of the shapes of the two tails of sorted draws, or NaN where ties leave nothing to fit. */
    static double shapeOfHeavierTail(double[] sorted) {
        int length = tailLength(sorted.length);
        if (length < SHORTEST_TAIL) {
            return Double.NaN;
        }
        double[] lower = new double[length];
        double[] upper = new double[length];
        int cutoff = sorted.length - length - 1;
        Arrays.setAll(lower, i -> sorted[length] - sorted[length - 1 - i]);
        Arrays.setAll(upper, i -> sorted[cutoff + 1 + i] - sorted[cutoff]);
        return Stream.of(lower, upper)
                .filter(excess -> excess[length / 4] > 0)
                .mapToDouble(excess -> fit(excess).shape)
                .max()
                .orElse(Double.NaN);
    }

    /** Takes sorted log weights, of which the first is the cutoff. The fit is to weights relative to the largest. */
    private static Fit fitLogTail(double[] tail) {
        int length = tail.length - 1;
        if (length < SHORTEST_TAIL || !Double.isFinite(tail[length])) {
            return new Fit(Double.POSITIVE_INFINITY, Double.NaN);
        }
        double largest = tail[length];
        if (largest - tail[1] < 1e-9 + 64 * Math.ulp(largest)) {
            return new Fit(Double.NEGATIVE_INFINITY, Double.NaN);
        }
        double floor = PortableMath.exp(tail[0] - largest);
        double[] excess = new double[length];
        Arrays.setAll(excess, i -> PortableMath.exp(tail[i + 1] - largest) - floor);
        return fit(excess);
    }

    /** The estimate of Zhang and Stephens (2009) from sorted excesses, with the shape shrunk a little towards 0.5. */
    private static Fit fit(double[] excess) {
        int n = excess.length;
        int quartile = (int) (n / 4.0 + 0.5) - 1;
        // Ties at the cutoff, as from repeated draws, would leave the grid without a scale.
        while (excess[quartile] == 0 && quartile < n - 1) {
            quartile++;
        }
        double[] grid = new double[30 + (int) Math.sqrt(n)];
        double[] logLikelihood = new double[grid.length];
        for (int j = 0; j < grid.length; j++) {
            grid[j] = 1 / excess[n - 1] + (1 - Math.sqrt(grid.length / (j + 0.5))) / (3 * excess[quartile]);
            double shape = shapeGiven(grid[j], excess);
            logLikelihood[j] = n * (PortableMath.log(-grid[j] / shape) - shape - 1);
        }
        double logTotal = Samples.logSumExp(logLikelihood);
        double theta = 0;
        for (int j = 0; j < grid.length; j++) {
            theta += grid[j] * PortableMath.exp(logLikelihood[j] - logTotal);
        }
        double shape = shapeGiven(theta, excess);
        return new Fit(Double.isNaN(shape) ? Double.POSITIVE_INFINITY : (shape * n + 5) / (n + 10), -shape / theta);
    }

    private static double shapeGiven(double theta, double[] excess) {
        double sum = 0;
        for (double value : excess) {
            // PortableMath.log is an intrinsic and several times faster than log1p, which only small terms need.
            double term = -theta * value;
            sum += Math.abs(term) < 1e-4 ? term * (1 - term * (0.5 - term / 3)) : PortableMath.log(1 + term);
        }
        return sum / excess.length;
    }
}
