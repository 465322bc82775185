package io.zhat.stan.library.univariate;

import java.util.function.DoubleUnaryOperator;

/** Double exponential rules (Takahasi and Mori 1974) on the log scale, so that a far tail does not underflow. */
final class Quadrature {
    private static final double STEP = 1.0 / 48;
    private static final int REACH = 240;

    private Quadrature() {}

    /** Returns the log of the integral of exp(logDensity). At most one of the bounds is infinite. */
    static double logIntegral(DoubleUnaryOperator logDensity, double from, double to) {
        double sum = Double.NEGATIVE_INFINITY;
        for (int k = -REACH; k <= REACH; k++) {
            double growth = Math.exp(Math.PI * Math.sinh(k * STEP));
            double slope = Math.PI * Math.cosh(k * STEP) * growth;
            double y = Double.isInfinite(from) ? to - growth : from + growth;
            if (Double.isFinite(to - from)) {
                y = k < 0 ? from + (to - from) / (1 + 1 / growth) : to - (to - from) / (1 + growth);
                slope *= (to - from) / (1 + growth) / (1 + growth);
            }
            if (y > from && y < to) {
                sum = logAdd(sum, logDensity.applyAsDouble(y) + Math.log(slope * STEP));
            }
        }
        return sum;
    }

    static double logAdd(double a, double b) {
        double larger = Math.max(a, b);
        return Double.isInfinite(larger) ? larger : larger + Math.log1p(Math.exp(Math.min(a, b) - larger));
    }
}
