package io.zhat.variate;

import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import org.apache.commons.rng.UniformRandomProvider;

/** A distribution made of its two halves. */
record Joined(int dimension, Variate variate, Surface density) implements Distribution {
    static double positive(String what, double value) {
        if (!Bounds.POSITIVE.contains(value)) {
            throw new BadInputException("the " + what + " must be positive and finite, not " + value);
        }
        return value;
    }

    @Override
    public Sampler sampler(UniformRandomProvider random) {
        return variate.sampler(random);
    }

    @Override
    public double logDensity(double... x) {
        if (x.length != dimension) {
            throw new BadInputException("the distribution has " + dimension + " dimensions, not " + x.length);
        }
        return density.at(x);
    }
}
