package io.zhat.stan.eval;

import io.zhat.random.RandomStream;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.jspecify.annotations.Nullable;

/**
 * Where {@code _rng} functions get their numbers. A run on values has a stream. A trace has a seed among its inputs,
 * from which each call derives a stream at run time, so that the compiled function is pure.
 */
final class Randomness {
    private final @Nullable UniformRandomProvider stream;
    private final Real seed;
    private int calls;

    private Randomness(@Nullable UniformRandomProvider stream, Real seed) {
        this.stream = stream;
        this.seed = seed;
    }

    static Randomness none() {
        return traced(Real.ZERO);
    }

    static Randomness of(UniformRandomProvider stream) {
        return new Randomness(stream, Real.ZERO);
    }

    static Randomness traced(Real seed) {
        return new Randomness(null, seed);
    }

    /** Returns the randomness of the traced call that {@link #nextCall} numbered. */
    static Randomness derive(Real seed, int call) {
        return of(new SplitMix64(RandomStream.deriveSeed(Double.doubleToLongBits(seed.value()), "", call)));
    }

    UniformRandomProvider stream() {
        if (stream == null) {
            throw new NotKnown();
        }
        return stream;
    }

    Real seed() {
        return seed;
    }

    int nextCall() {
        return calls++;
    }
}
