package io.zhat.stan.library.univariate;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The basic random variates. Parameters change from call to call, so no method here builds a table. */
public final class BasicVariates {
    /** Stan's limit, which keeps a draw within the integers. */
    private static final double MAX_POISSON_MEAN = 0x1p30;

    private static final double MAX_SEARCHED_MEAN = 30;

    private BasicVariates() {}

    /** Returns a uniform draw that is neither 0 nor 1. */
    public static double uniform(UniformRandomProvider random) {
        return ((double) (random.nextLong() >>> 12) + 0.5) * 0x1p-52;
    }

    public static double normal(UniformRandomProvider random) {
        return ZigguratSampler.NormalizedGaussian.of(random).sample();
    }

    public static double exponential(UniformRandomProvider random) {
        return ZigguratSampler.Exponential.of(random).sample();
    }

    /** Returns a gamma draw of rate 1. Below a shape of 1 the library's last bits would depend on the processor. */
    public static double gamma(UniformRandomProvider random, double shape) {
        return shape < 1
                ? PortableMath.exp(logGamma(random, shape))
                : AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample();
    }

    /** Returns the log of one, as that of a draw of shape + 1 times U^(1 / shape) (Marsaglia and Tsang 2000). */
    private static double logGamma(UniformRandomProvider random, double shape) {
        return PortableMath.log(gamma(random, shape + 1)) + PortableMath.log(uniform(random)) / shape;
    }

    public static double chiSquare(UniformRandomProvider random, double degreesOfFreedom) {
        return 2 * gamma(random, degreesOfFreedom / 2);
    }

    public static double beta(UniformRandomProvider random, double a, double b) {
        // With a small shape, both gamma draws may underflow.
        double odds = Math.min(a, b) < 1
                ? PortableMath.exp(logGamma(random, b) - logGamma(random, a))
                : gamma(random, b) / gamma(random, a);
        return 1 / (1 + odds);
    }

    static double logistic(UniformRandomProvider random) {
        double u = uniform(random);
        return PortableMath.log(u / (1 - u));
    }

    static int poisson(UniformRandomProvider random, double mean) {
        if (!(mean < MAX_POISSON_MEAN)) {
            throw new Rejection("the Poisson rate of a draw is " + Real.of(mean) + ", but must be below 2^30");
        }
        // For a tiny mean the sampler's exp(-mean) is 1, and so is the probability of 0.
        return mean < 1e-16 ? 0 : PoissonSampler.of(random, mean).sample();
    }

    public static int binomial(UniformRandomProvider random, int trials, double p) {
        if (p > 0.5) {
            return trials - binomial(random, trials, 1 - p);
        }
        if (trials * p > MAX_SEARCHED_MEAN) {
            // Draw the order statistic of the trials that should be nearest to p, and go on with one side of it
            // (Devroye 1986, X.4.3). The mean falls to about its square root.
            int rank = (int) (trials * p);
            double cut = beta(random, rank, trials - rank + 1.0);
            return cut <= p
                    ? rank + binomial(random, trials - rank, (p - cut) / (1 - cut))
                    : binomial(random, rank - 1, p / cut);
        }
        double rest = uniform(random);
        double mass = PortableMath.exp(trials * Ops.log1p(-p));
        int successes = 0;
        while (rest > mass && mass > 0 && successes < trials) {
            rest -= mass;
            mass *= (trials - successes) * p / ((successes + 1) * (1 - p));
            successes++;
        }
        return successes;
    }

    /** Returns how many of the {@code drawn} items are marked. The two roles can swap, so the fewer are gone through. */
    static int hypergeometric(UniformRandomProvider random, int drawn, int marked, long total) {
        int found = 0;
        for (int i = 0; i < Math.min(drawn, marked); i++) {
            found += random.nextLong(total - i) < Math.max(drawn, marked) - found ? 1 : 0;
        }
        return found;
    }

    /** Returns a von Mises angle about 0, by rejection from a wrapped Cauchy distribution (Best and Fisher 1979). */
    static double vonMises(UniformRandomProvider random, double kappa) {
        if (kappa < 1e-15) {
            return Math.PI * (2 * uniform(random) - 1);
        }
        if (kappa > 1e7) {
            return normal(random) / Math.sqrt(kappa);
        }
        double r = (1 + StrictMath.hypot(1, 2 * kappa)) / (2 * kappa);
        while (true) {
            double z = PortableMath.cos(Math.PI * uniform(random));
            double cosine = (1 + r * z) / (r + z);
            double c = kappa * (r - cosine);
            if (PortableMath.log(c / uniform(random)) + 1 >= c) {
                return StrictMath.acos(Math.max(-1, Math.min(1, cosine))) * (random.nextBoolean() ? 1 : -1);
            }
        }
    }
}
