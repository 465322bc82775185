package io.zhat.model;

import io.zhat.Internal;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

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

    /**
     * Fills {@code results} with log densities. A density in another process overrides this to send the points together.
     *
     * @param points gives each point once and in order, in an array that it may reuse; or null for one with no mass
     */
    @Internal
    default void logDensities(IntFunction<double @Nullable []> points, double[] results) {
        for (int i = 0; i < results.length; i++) {
            double[] point = points.apply(i);
            results[i] = point == null ? Double.NEGATIVE_INFINITY : logDensity(point);
        }
    }
}
