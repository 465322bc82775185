package io.zhat.report;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Samples;
import io.zhat.draws.Draws;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The energy plot of Betancourt (2016). Where the transitions are much narrower than the levels, tails are hard to reach.
 *
 * @param levels each draw's energy minus its chain's mean
 * @param transitions its change from one draw to the next
 * @param ebfmi of the traced chains
 */
record Energy(Histogram levels, Histogram transitions, List<Double> ebfmi) implements Serializable {
    static Optional<Energy> of(Draws draws) {
        return draws.samplerColumn("energy__")
                .filter(chains -> chains[0].length > 1 && Double.isFinite(chains[0][0]))
                .map(Energy::of);
    }

    private static Energy of(double[][] chains) {
        DoubleStream levels = Arrays.stream(chains).flatMapToDouble(chain -> {
            double mean = Samples.mean(chain);
            return Arrays.stream(chain).map(energy -> energy - mean);
        });
        DoubleStream transitions = Arrays.stream(chains)
                .flatMapToDouble(chain -> IntStream.range(1, chain.length).mapToDouble(i -> chain[i] - chain[i - 1]));
        List<Double> ebfmi = Arrays.stream(chains)
                .limit(Picks.MOST_TRACES)
                .map(chain -> ChainHealth.of(chain.length, Map.of("energy__", chain), 0)
                        .ebfmi())
                .toList();
        return new Energy(Histogram.of(levels.toArray()), Histogram.of(transitions.toArray()), ebfmi);
    }
}
