package io.zhat.importance;

import io.zhat.diagnostics.Samples;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;

/** Arithmetic on numbers that are held as their logarithms. */
public final class LogSpace {
    public static final double ZERO = Double.NEGATIVE_INFINITY;

    private LogSpace() {}

    public static double add(double a, double b) {
        double max = Math.max(a, b);
        return max == ZERO ? ZERO : max + PortableMath.log(1 + PortableMath.exp(Math.min(a, b) - max));
    }

    /** Returns the numbers over their sum, no longer as logarithms; all zeros if the sum is zero. */
    public static double[] shares(double[] logs) {
        double total = Samples.logSumExp(logs);
        double[] shares = new double[logs.length];
        Arrays.setAll(shares, i -> ratio(logs[i], total));
        return shares;
    }

    /** Returns {@code exp(part - whole)}, which is 0 for a part of zero whatever the whole. */
    public static double ratio(double part, double whole) {
        return part == ZERO ? 0 : PortableMath.exp(part - whole);
    }

    /** Returns Kish's effective sample size of weights on any scale. */
    public static double effectiveSize(double[] weights) {
        double sum = Simd.sum(weights, 0, weights.length);
        return sum > 0 ? sum * sum / Simd.dot(weights, weights) : 0;
    }
}
