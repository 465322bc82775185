package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;

/**
 * Evaluates b0 + a1 / (b1 + a2 / (b2 + ...)) by Lentz's method, and with it the derivative of its logarithm by one
 * variable. An instance never leaves the method that makes it, so the JIT keeps it in registers.
 */
final class ContinuedFraction {
    /** Next to the mean a shape a needs up to 9 sqrt(a) steps, so this is enough for any count that Stan can hold. */
    static final int MAX_STEPS = 500_000;

    private static final double TOLERANCE = 1e-15;

    private double value;
    private double logSlope;
    private double c;
    private double cSlope;
    private double d;
    private double dSlope;

    ContinuedFraction(double b0, double b0Slope) {
        value = b0;
        logSlope = b0Slope / b0;
        c = b0;
        cSlope = b0Slope;
    }

    /** Takes in the next level, and returns whether it still changed the result. */
    boolean extend(double a, double aSlope, double b, double bSlope) {
        double divisorSlope = bSlope + aSlope * d + a * dSlope;
        d = 1 / (b + a * d);
        dSlope = -d * d * divisorSlope;
        cSlope = bSlope + (aSlope - a * cSlope / c) / c;
        c = b + a / c;
        double step = cSlope / c - d * divisorSlope;
        value *= c * d;
        logSlope += step;
        return Math.abs(c * d - 1) > TOLERANCE
                || Math.abs(step) > 10 * TOLERANCE * (Math.abs(logSlope) + Math.abs(cSlope / c));
    }

    double log() {
        return PortableMath.log(value);
    }

    double logSlope() {
        return logSlope;
    }
}
