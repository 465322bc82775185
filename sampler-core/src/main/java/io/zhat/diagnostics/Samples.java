package io.zhat.diagnostics;

import io.zhat.Internal;
import io.zhat.simd.PortableMath;

/** Plain statistics of arrays. */
@Internal
public final class Samples {
    private Samples() {}

    /** Returns the arrays end to end. */
    public static double[] joined(double[][] parts) {
        int size = 0;
        for (double[] part : parts) {
            size = Math.addExact(size, part.length);
        }
        double[] all = new double[size];
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, all, at, part.length);
            at += part.length;
        }
        return all;
    }

    /** Returns chains of one length end to end, each without its middle draw if it cannot else be split in halves. */
    static double[] halvesJoined(double[][] chains) {
        int length = chains.length == 0 ? 0 : chains[0].length;
        if (length == 1 || length % 2 == 0) {
            return joined(chains);
        }
        int half = length / 2;
        double[] split = new double[2 * half * chains.length];
        for (int chain = 0; chain < chains.length; chain++) {
            System.arraycopy(chains[chain], 0, split, 2 * chain * half, half);
            System.arraycopy(chains[chain], half + 1, split, (2 * chain + 1) * half, half);
        }
        return split;
    }

    public static double mean(double[] values) {
        return mean(values, 0, values.length);
    }

    /** Sums differences from the first value, so that a large offset costs no digits and a constant stays exact. */
    static double mean(double[] values, int from, int count) {
        double origin = count > 0 && Double.isFinite(values[from]) ? values[from] : 0;
        double sum = 0;
        for (int i = from; i < from + count; i++) {
            sum += values[i] - origin;
        }
        return origin + sum / count;
    }

    /** Returns the unbiased variance. */
    public static double variance(double[] values) {
        double mean = mean(values);
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return values.length < 2 ? Double.NaN : squares / (values.length - 1);
    }

    /** Returns R's default quantile (type 7). */
    public static double quantile(double[] sorted, double probability) {
        double place = 1 + (sorted.length - 1) * probability;
        int rank = (int) place;
        double share = place - rank;
        double below = sorted[rank - 1];
        return share == 0 || sorted[rank] == below ? below : (1 - share) * below + share * sorted[rank];
    }

    /** Returns the log of the sum of the exponentials. */
    public static double logSumExp(double[] logs) {
        double most = max(logs);
        if (!Double.isFinite(most)) {
            return most;
        }
        double sum = 0;
        for (double log : logs) {
            // A smaller term is below the last bit of the largest.
            sum += log - most > -40 ? PortableMath.exp(log - most) : 0;
        }
        return most + PortableMath.log(sum);
    }

    static double max(double[] values) {
        double most = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            most = Math.max(most, value);
        }
        return most;
    }
}
