package io.zhat.stan.library.univariate;

import org.apache.commons.rng.UniformRandomProvider;

/** Draws from a distribution whose parameters are valid. The subtypes let a lambda name them. */
@FunctionalInterface
interface VariateSampler {
    double draw(UniformRandomProvider random, double[] parameters);

    @FunctionalInterface
    interface Of0 extends VariateSampler {
        double of(UniformRandomProvider random);

        @Override
        default double draw(UniformRandomProvider random, double[] parameters) {
            return of(random);
        }
    }

    @FunctionalInterface
    interface Of1 extends VariateSampler {
        double of(UniformRandomProvider random, double a);

        @Override
        default double draw(UniformRandomProvider random, double[] parameters) {
            return of(random, parameters[0]);
        }
    }

    @FunctionalInterface
    interface Of2 extends VariateSampler {
        double of(UniformRandomProvider random, double a, double b);

        @Override
        default double draw(UniformRandomProvider random, double[] parameters) {
            return of(random, parameters[0], parameters[1]);
        }
    }

    @FunctionalInterface
    interface Of3 extends VariateSampler {
        double of(UniformRandomProvider random, double a, double b, double c);

        @Override
        default double draw(UniformRandomProvider random, double[] parameters) {
            return of(random, parameters[0], parameters[1], parameters[2]);
        }
    }
}
