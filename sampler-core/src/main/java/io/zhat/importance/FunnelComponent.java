package io.zhat.importance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Gives a funnel a component of its own for the narrow end. Scales there shrink without limit, so a fit that suits the
 * bulk misses the mean by many of them, and the weights give no sign of the mass that is lost.
 */
public final class FunnelComponent {

    /** The effective points that the component is fitted to: the fewest that give its slopes. */
    private static final double POINTS = 120;

    /** Of the proposal. The neck has little mass, and needs only that some draws reach it. */
    private static final double SHARE = 0.05;

    /** So many resampled points place the quantile of the depth. */
    private static final int MARKS = 200;

    private FunnelComponent() {}

    /** Returns the mixture with a component fitted to the points deepest in its heaviest funnel, if it has one. */
    public static Mixture added(Mixture mixture, Population population) {
        double depth = POINTS / population.effectiveSize();
        return IntStream.range(0, mixture.size())
                .boxed()
                .filter(k -> depth < 0.3 && mixture.components().get(k).hasFunnel())
                .max(Comparator.comparingDouble(k -> mixture.shares().get(k)))
                .flatMap(k ->
                        ComponentFit.structured(deepest(mixture.components().get(k), population, depth), false))
                .filter(Component::hasFunnel)
                .map(neck -> mixture.with(Mixture.of(neck), SHARE))
                .orElse(mixture);
    }

    /** Returns the given share of the mass, from where the component's scales are smallest. */
    private static Population deepest(Component funnel, Population population, double share) {
        Whitening map = new Whitening(funnel);
        double[] noise = new double[funnel.dimension()];
        double[] logVolumes = Arrays.stream(population.points)
                .mapToDouble(point -> map.whiten(point, noise))
                .toArray();
        double limit = Arrays.stream(Resampling.systematic(population.weights, MARKS, 0.5))
                .mapToDouble(i -> logVolumes[i])
                .sorted()
                .toArray()[(int) (share * MARKS)];
        return population.times(i -> logVolumes[i] <= limit ? 1 : 0);
    }
}
