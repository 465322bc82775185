package io.zhat.model;

/**
 * Evaluates a log density, for one thread. The result depends on the point alone, and the point is left unchanged.
 * Minus infinity means no mass there; NaN means that the point is invalid, and samplers reject and count it.
 */
@FunctionalInterface
public interface Density {
    /** Returns the log density at {@code point}. */
    double logDensity(double[] point);

    /** Returns the log density at {@code point} and, if that is finite, overwrites {@code gradient} with its gradient. */
    default double logDensity(double[] point, double[] gradient) {
        throw new UnsupportedOperationException("this density has no gradient");
    }
}
