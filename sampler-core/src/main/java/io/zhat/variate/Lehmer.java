package io.zhat.variate;

import org.apache.commons.rng.UniformRandomProvider;

/** The multiplicative congruential generator of Park, Miller and Stockmeyer 1993. */
final class Lehmer implements UniformRandomProvider {
    static final int MODULUS = Integer.MAX_VALUE;
    private static final long MULTIPLIER = 48_271;

    private long state;

    Lehmer(int state) {
        this.state = state;
    }

    long step() {
        state = state * MULTIPLIER % MODULUS;
        return state;
    }

    @Override
    public double nextDouble() {
        return (double) step() / MODULUS;
    }

    /** Joins the high 22, 21 and 21 bits of three steps. */
    @Override
    public long nextLong() {
        return (step() >>> 9) << 42 | (step() >>> 10) << 21 | (step() >>> 10);
    }
}
