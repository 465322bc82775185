package io.zhat.importance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Extends a mixture to where its heaviest draws fell (Raftery and Bao 2010). Such a draw marks the edge of mass that
 * the mixture misses, and a component there lets the next draws see beyond it.
 */
public final class IncrementalMixture {
    /** A draw stands out if its weight is this many times that of a typical one. */
    private static final double OUTSTANDING = 8;

    /** More copies at once would dilute the proposal. */
    private static final int MOST = 4;

    private IncrementalMixture() {}

    /** Returns the few heaviest points that stand out. */
    public static List<double[]> outliers(Population population) {
        double[] weights = population.weights;
        if (weights.length == 0) {
            return List.of();
        }
        // The weighted median is the weight of a typical draw, however extreme the largest are.
        double[] typical = Arrays.stream(Resampling.systematic(weights, 63, 0.5))
                .mapToDouble(i -> weights[i])
                .sorted()
                .toArray();
        return IntStream.range(0, weights.length)
                .filter(i -> weights[i] > OUTSTANDING * typical[typical.length / 2])
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -weights[i]))
                .limit(MOST)
                .map(population::point)
                .toList();
    }

    /** Returns the mixture with a copy of the nearest component moved to each point. The copies have {@code share} of it. */
    public static Mixture added(Mixture mixture, List<double[]> points, double share) {
        MixtureSampler sampler = mixture.newSampler();
        List<Component> copies = new ArrayList<>();
        for (double[] point : points) {
            sampler.logDensity(point);
            int nearest = IntStream.range(0, mixture.size())
                    .boxed()
                    .max(Comparator.comparingDouble(sampler::responsibility))
                    .orElseThrow();
            copies.add(mixture.components().get(nearest).movedTo(point));
        }
        return copies.isEmpty()
                ? mixture
                : mixture.with(
                        Mixture.of(
                                copies, copies.stream().mapToDouble(copy -> 1).toArray()),
                        share);
    }
}
