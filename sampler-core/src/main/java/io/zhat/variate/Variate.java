package io.zhat.variate;

import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;

/** A recipe for independent draws of a number or a vector. It is immutable, and can be sent to executors. */
@FunctionalInterface
public interface Variate extends Serializable {
    /** Makes draws, for one thread. */
    @FunctionalInterface
    interface Sampler {
        /** Overwrites {@code x} with the next draw. */
        void next(double[] x);
    }

    /** A function of one number that can be sent to executors. */
    @FunctionalInterface
    interface Curve extends Serializable {
        /** Returns the function's value. */
        double at(double x);
    }

    /** Returns a sampler that has no randomness but {@code random}. */
    Sampler sampler(UniformRandomProvider random);

    /** Returns the number of elements of a draw: by default, one. */
    default int dimension() {
        return 1;
    }

    /** Returns one draw of a number. For many, {@link #draws} or a {@link #sampler} is faster. */
    default double draw(UniformRandomProvider random) {
        return draws(random, 1)[0];
    }

    /** Returns {@code count} draws; those of a vector stand one after another. */
    default double[] draws(UniformRandomProvider random, int count) {
        Sampler sampler = sampler(random);
        double[] x = new double[dimension()];
        double[] draws = new double[Math.multiplyExact(count, x.length)];
        for (int i = 0; i < count; i++) {
            sampler.next(x);
            System.arraycopy(x, 0, draws, i * x.length, x.length);
        }
        return draws;
    }

    /** Returns inverse-transform draws: {@code quantile} at a uniform number strictly between 0 and 1. */
    static Variate fromQuantile(Curve quantile) {
        return random -> x -> {
            double u = Inversion.openUniform(random);
            x[0] = quantile.at(u);
            if (Double.isNaN(x[0])) {
                throw new BadInputException("the quantile function is NaN at " + u);
            }
        };
    }

    /**
     * Returns inverse-transform draws from a cumulative distribution function, which may have jumps and flat stretches.
     * It is inverted to the last bit, by at most 64 evaluations within {@code support} for each draw.
     *
     * @throws BadInputException if it does not rise to 1 within {@code support}, or is seen to fall
     */
    static Variate fromCdf(Curve cdf, Bounds support) {
        return fromQuantile(Inversion.of(cdf, support));
    }

    /**
     * Returns inverse-transform draws from a table: {@code values[i]} with a probability proportional to
     * {@code weights[i]}.
     */
    static Variate fromTable(double[] values, double[] weights) {
        double[] table = values.clone();
        double[] masses = weights.clone();
        if (table.length != masses.length) {
            throw new BadInputException("the table has " + table.length + " values but " + masses.length + " weights");
        }
        double total = Arrays.stream(masses).sum();
        if (!Bounds.POSITIVE.contains(total) || Arrays.stream(masses).anyMatch(mass -> mass < 0)) {
            throw new BadInputException("the table's weights must be finite, not negative, and not all zero");
        }
        return random -> {
            DiscreteSampler row = GuideTableDiscreteSampler.of(random, masses);
            return x -> x[0] = table[row.sample()];
        };
    }

    /** Returns standard normal draws by the Box-Muller transform, two from each pair of uniform numbers. */
    static Variate boxMuller() {
        return random -> new NormalPairs(pair -> NormalPairs.boxMuller(random, pair));
    }

    /** Returns standard normal draws by Marsaglia's polar form of Box-Muller, which needs no sine or cosine. */
    static Variate polar() {
        return random -> new NormalPairs(pair -> NormalPairs.polar(random, pair));
    }

    /**
     * Returns exact draws from a log-concave density by adaptive rejection, in the form that needs no derivative (Gilks
     * 1992). The density need not be normalised.
     *
     * @param start any point within {@code support} at which the log density is finite
     * @throws BadInputException now or while drawing, as soon as three points show that it is not log-concave
     */
    static Variate logConcave(Curve logDensity, Bounds support, double start) {
        return new AdaptiveRejection(logDensity, support, start);
    }
}
