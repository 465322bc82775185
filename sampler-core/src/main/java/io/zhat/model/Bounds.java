package io.zhat.model;

import io.zhat.simd.PortableMath;
import java.io.Serializable;

/**
 * The open interval in which a parameter lies. Samplers move on the whole line, and zhat maps that line to the interval
 * as Stan does: by an exponential for one bound, and by a logistic function for two.
 *
 * @param lower the lower bound, or minus infinity
 * @param upper the upper bound, or plus infinity
 */
public record Bounds(double lower, double upper) implements Serializable {
    /** The whole line. */
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The numbers above zero. */
    public static final Bounds POSITIVE = above(0);

    /** Refuses an empty interval. */
    public Bounds {
        if (!(lower < upper)) {
            throw new BadInputException("the lower bound " + lower + " is not below the upper bound " + upper);
        }
    }

    /** Returns the numbers above {@code lower}. */
    public static Bounds above(double lower) {
        return new Bounds(lower, Double.POSITIVE_INFINITY);
    }

    /** Returns the numbers below {@code upper}. */
    public static Bounds below(double upper) {
        return new Bounds(Double.NEGATIVE_INFINITY, upper);
    }

    /** Returns the numbers between the two. */
    public static Bounds between(double lower, double upper) {
        return new Bounds(lower, upper);
    }

    /** Returns whether {@code value} lies strictly between the bounds. */
    public boolean contains(double value) {
        return lower < value && value < upper;
    }

    double constrain(double free) {
        if (hasLower() && hasUpper()) {
            // Measured from the nearer bound, so that no digit is lost there.
            double gap = (upper - lower) / (1 + PortableMath.exp(Math.abs(free)));
            return free < 0 ? lower + gap : upper - gap;
        }
        if (hasLower()) {
            return lower + PortableMath.exp(free);
        }
        return hasUpper() ? upper - PortableMath.exp(free) : free;
    }

    double unconstrain(double value) {
        if (hasLower()) {
            return PortableMath.log(hasUpper() ? (value - lower) / (upper - value) : value - lower);
        }
        return hasUpper() ? PortableMath.log(upper - value) : value;
    }

    /** Returns the derivative of {@link #constrain}. */
    double slope(double free) {
        double size = PortableMath.exp(logJacobian(free));
        return hasUpper() && !hasLower() ? -size : size;
    }

    double logJacobian(double free) {
        if (hasLower() && hasUpper()) {
            return PortableMath.log(upper - lower)
                    - Math.abs(free)
                    - 2 * StrictMath.log1p(PortableMath.exp(-Math.abs(free)));
        }
        return hasLower() || hasUpper() ? free : 0;
    }

    /** Returns the derivative of {@link #logJacobian}. */
    double logJacobianSlope(double free) {
        if (hasLower() && hasUpper()) {
            return -StrictMath.tanh(free / 2);
        }
        return hasLower() || hasUpper() ? 1 : 0;
    }

    private boolean hasLower() {
        return lower > Double.NEGATIVE_INFINITY;
    }

    private boolean hasUpper() {
        return upper < Double.POSITIVE_INFINITY;
    }
}
