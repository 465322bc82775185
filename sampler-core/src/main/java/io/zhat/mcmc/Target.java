package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.Density;

/**
 * What a kernel samples: a whole model, or a block of its coordinates given the rest.
 *
 * @param density counts its evaluations, and gives minus infinity where the model gives NaN
 * @param dimension the number of coordinates
 * @param gradientCost as {@link io.zhat.model.Model#gradientCost()}
 */
@Internal
public record Target(Density density, int dimension, double gradientCost) {}
