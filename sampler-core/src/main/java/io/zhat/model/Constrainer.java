package io.zhat.model;

import org.apache.commons.rng.UniformRandomProvider;

/** Turns an unconstrained point into the values that a draw reports, for one thread. */
@FunctionalInterface
public interface Constrainer {
    /**
     * Writes the model's variables one after another into {@code values}, each with its last index fastest. A value
     * that cannot be computed is NaN.
     *
     * @param random the only source of randomness for generated quantities
     */
    void constrain(double[] point, UniformRandomProvider random, double[] values);
}
