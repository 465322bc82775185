package io.zhat.importance;

import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a {@link Mixture} to weighted points: a step of EM, then cuts of components in two while they pay. Every change
 * must raise the likelihood of points that it was not fitted to.
 */
public final class MixtureFit {

    /** A lighter component has no point of a few thousand to be fitted to. */
    private static final double LEAST_SHARE = 1e-4;

    /** In nats for each point. A split that gains less raises the efficiency by about 3%, and costs more than that. */
    private static final double LEAST_GAIN = 0.03;

    /** In one refit, so that fresh draws can correct a split before it is split again. */
    private static final int MAX_CUTS = 8;

    /** Each is evaluated at every draw, and a trial has too few points for more. */
    private static final int MAX_COMPONENTS = 32;

    /** Neighbouring points may be a chain's or a family's, so they are held out in runs. */
    private static final int RUN = 16;

    /** A component with the points that it is responsible for. */
    private record Part(Component component, double share, Population fitted, Population heldOut) {}

    private MixtureFit() {}

    /** Returns a fit from nothing; absent if the points are too few or too alike. */
    public static Optional<Mixture> of(Population population) {
        return ComponentFit.structured(population.times(i -> isHeldOut(i) ? 0 : 1), true)
                .map(component -> improve(Mixture.of(component), population));
    }

    /** Returns a better fit than {@code start}, or the same components with new shares. */
    public static Mixture improve(Mixture start, Population population) {
        PriorityQueue<Part> open = new PriorityQueue<>(Comparator.comparingDouble(part -> -part.share()));
        double[][] responsibilities = responsibilities(start, population);
        for (int k = 0; k < start.size(); k++) {
            double[] own = responsibilities[k];
            double share = Simd.dot(own, population.weights);
            if (share > LEAST_SHARE) {
                double[] squares = Arrays.stream(own).map(r -> r * r).toArray();
                Part part = new Part(
                        start.components().get(k),
                        share,
                        population.times(i -> isHeldOut(i) ? 0 : own[i]),
                        population.times(i -> isHeldOut(i) ? own[i] : 0));
                open.add(refitted(part, Simd.dot(squares, population.weights) > 0.98 * share));
            }
        }
        List<Part> parts = new ArrayList<>();
        for (int cuts = 0; cuts < MAX_CUTS && !open.isEmpty() && open.size() + parts.size() < MAX_COMPONENTS; cuts++) {
            Part part = open.remove();
            cut(part).ifPresentOrElse(open::addAll, () -> parts.add(part));
        }
        parts.addAll(open);
        return parts.isEmpty()
                ? start
                : Mixture.of(
                        parts.stream().map(Part::component).toList(),
                        parts.stream().mapToDouble(Part::share).toArray());
    }

    private static boolean isHeldOut(int i) {
        return i / RUN % 4 == 3;
    }

    private static Part refitted(Part part, boolean whole) {
        if (part.heldOut().effectiveSize() < 8 || part.fitted().size() == 0) {
            return part;
        }
        Component best = Stream.of(
                        Optional.of(part.component()),
                        ComponentFit.structured(part.fitted(), whole),
                        ComponentFit.dense(part.fitted()))
                .flatMap(Optional::stream)
                .map(component -> Map.entry(component, likelihood(Mixture.of(component), part.heldOut())))
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        return new Part(best, part.share(), part.fitted(), part.heldOut());
    }

    private static Optional<List<Part>> cut(Part part) {
        if (part.heldOut().effectiveSize() < 25 || part.fitted().effectiveSize() < 75) {
            return Optional.empty();
        }
        Optional<Mixture> halves = MixtureSplit.of(part.fitted(), part.component())
                .flatMap(sides -> fitPair(
                        part.fitted(),
                        Arrays.stream(sides).map(side -> side < 0 ? 1 : 0).toArray()));
        for (int step = 0; step < 2; step++) {
            halves = halves.flatMap(pair -> fitPair(part.fitted(), responsibilities(pair, part.fitted())[0]));
        }
        double before = likelihood(Mixture.of(part.component()), part.heldOut());
        return halves.filter(pair -> likelihood(pair, part.heldOut()) > before + LEAST_GAIN / Math.sqrt(part.share()))
                .map(pair -> {
                    double[][] fitted = responsibilities(pair, part.fitted());
                    double[][] heldOut = responsibilities(pair, part.heldOut());
                    return IntStream.range(0, 2)
                            .mapToObj(k -> new Part(
                                    pair.components().get(k),
                                    part.share() * pair.shares().get(k),
                                    part.fitted().times(i -> fitted[k][i]),
                                    part.heldOut().times(i -> heldOut[k][i])))
                            .toList();
                });
    }

    private static Optional<Mixture> fitPair(Population population, double[] first) {
        double share = Simd.dot(first, population.weights);
        return ComponentFit.structured(population.times(i -> first[i]), false)
                .flatMap(a -> ComponentFit.structured(population.times(i -> Math.max(0, 1 - first[i])), false)
                        .map(b -> Mixture.of(List.of(a, b), new double[] {share, 1 - share})));
    }

    private static double[][] responsibilities(Mixture mixture, Population population) {
        MixtureSampler sampler = mixture.newSampler();
        double[][] responsibilities = new double[mixture.size()][population.size()];
        for (int i = 0; i < population.size(); i++) {
            sampler.logDensity(population.point(i));
            for (int k = 0; k < mixture.size(); k++) {
                responsibilities[k][i] = sampler.responsibility(k);
            }
        }
        return responsibilities;
    }

    /** Returns the mean log density of the points. */
    public static double likelihood(Mixture mixture, Population population) {
        return population.mean(mixture.newSampler()::logDensity);
    }
}
