package io.zhat.benchmarks;

import io.zhat.random.RandomStream;
import io.zhat.stan.api.Stan;

/** A Stan model whose log Z is known, and whose mass a search can miss. */
record GeneratedProblem(String description, Stan model, double logZ) {
    /** Returns one of an endless series, in which mixtures, periods and spikes take turns. */
    static GeneratedProblem of(long seed, int index) {
        RandomStream random = RandomStream.of(seed, "generated problem", index);
        return switch (index % 3) {
            case 0 -> NormalMixtures.unequalScales(random);
            case 1 -> Sinusoids.generate(random);
            default -> NormalMixtures.spike(random);
        };
    }

    static double logUniform(RandomStream random, double least, double most) {
        return Math.exp(random.nextDouble(Math.log(least), Math.log(most)));
    }
}
