package io.zhat.variate;

import io.zhat.random.RandomStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source32.MersenneTwister;

/** The sources of uniform random numbers that can be chosen. */
public enum Generator {
    /** xoshiro256++ (Blackman and Vigna 2021), of period 2^256 - 1. The default, and the one that chains use. */
    XOSHIRO,

    /** MT19937 (Matsumoto and Nishimura 1998), of period 2^19937 - 1. */
    MERSENNE_TWISTER,

    /**
     * The "minimal standard" x = 48271 x mod (2^31 - 1), for teaching and comparison. Its period is only 2^31 - 2, a
     * double has 31 random bits, successive values lie on few planes (at most about 2,300 in three dimensions), and all
     * streams are stretches of one cycle, which begin to overlap beyond about a million numbers.
     */
    LEHMER;

    /** Returns a new generator, for one thread. Seeds are scrambled, so that neighbouring ones are unrelated. */
    public UniformRandomProvider create(long seed) {
        RandomStream stream = RandomStream.of(seed, "generator", 0);
        return switch (this) {
            case XOSHIRO -> stream;
            case MERSENNE_TWISTER -> new MersenneTwister(stream.ints(8).toArray());
            case LEHMER -> new Lehmer(stream.nextInt(1, Lehmer.MODULUS));
        };
    }
}
