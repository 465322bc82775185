package io.zhat.random;

import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A xoshiro256++ generator (Blackman and Vigna 2021) whose state can be saved. For one thread. */
public final class RandomStream implements UniformRandomProvider {
    private final RestorableUniformRandomProvider generator;
    private final ZigguratSampler.NormalizedGaussian normal;

    private RandomStream(long[] state) {
        generator = new XoShiRo256PlusPlus(state);
        normal = ZigguratSampler.NormalizedGaussian.of(generator);
    }

    /** Returns the stream of one chain, batch or particle. */
    public static RandomStream of(long seed, String purpose, long index) {
        SplitMix64 expander = new SplitMix64(deriveSeed(seed, purpose, index));
        return new RandomStream(expander.longs(4).toArray());
    }

    /** Returns a seed for a part of a run that has streams of its own, such as a repeat or a round. */
    public static long deriveSeed(long seed, String purpose, long index) {
        long hash = mix(seed);
        for (int i = 0; i < purpose.length(); i++) {
            hash = mix(hash ^ purpose.charAt(i));
        }
        return mix(mix(hash) ^ index);
    }

    /** Returns a stream that goes on where the one that gave {@code state} stood. */
    public static RandomStream restore(byte[] state) {
        RandomStream stream = new RandomStream(new long[] {1, 1, 1, 1});
        stream.generator.restoreState(new RandomProviderDefaultState(state));
        return stream;
    }

    public byte[] state() {
        return ((RandomProviderDefaultState) generator.saveState()).getState();
    }

    @Override
    public long nextLong() {
        return generator.nextLong();
    }

    public double nextNormal() {
        return normal.sample();
    }

    private static long mix(long bits) {
        return new SplitMix64(bits).nextLong();
    }
}
