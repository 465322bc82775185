package io.zhat.search;

import io.zhat.derivative.Coordinates;
import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureSampler;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.pilot.PilotJobs;
import io.zhat.state.Codec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/** Where a search found mass. All its points are in the labelling that {@link #symmetry()} keeps. */
public final class SearchResult {
    /** Of each block, and in all. */
    private static final int MOST_SHOWN = 12;

    private static final int MOST_SHOWN_IN_ALL = 64;
    private static final int PARAMETERS_SHOWN = 6;

    /** So many weighted draws give each mode's mass to within 0.02. */
    private static final int DRAWS_COUNTED = 1024;

    private static final Codec<SearchSummary> CODEC = new Codec<>(SearchSummary::write, SearchSummary::read);

    private final Catalogue catalogue;
    private final Symmetry symmetry;
    private final PriorAnnealing annealing;
    private final List<double[]> support;
    private final SearchSummary summary;

    SearchResult(
            Catalogue catalogue,
            Symmetry symmetry,
            PriorAnnealing annealing,
            List<double[]> support,
            SearchSummary summary) {
        this.catalogue = catalogue;
        this.symmetry = symmetry;
        this.annealing = annealing;
        this.support = support;
        this.summary = summary;
    }

    /** Returns the prior, or a wide distribution in its place. */
    public static Reference wide(Model model) {
        return DispersedStarts.wide(model);
    }

    public Symmetry symmetry() {
        return symmetry;
    }

    public PriorAnnealing annealing() {
        return annealing;
    }

    /** Returns points with mass, in any labelling, if the user gave some or they are hard to find. */
    public List<double[]> support() {
        return support;
    }

    /** Returns the summary without its modes. */
    public SearchSummary summary() {
        return summary;
    }

    /** Returns whether the searches differ only in a multitude of light modes, which annealing can sum without a list. */
    public boolean hasTooManyModes() {
        return catalogue.unsharedMass() >= SearchThresholds.UNSHARED_MASS
                && catalogue.heaviestUnshared() < SearchThresholds.ONE_OF_MANY;
    }

    /** Returns the mixture of the normal approximations at the modes. */
    public Optional<Reference> laplace() {
        return catalogue.laplace();
    }

    /** Returns up to {@code count} tops of modes or ridges, from the heaviest on, each as far as can be from those before it. */
    public List<double[]> spreadTops(int count) {
        List<double[]> left = new ArrayList<>(catalogue.tops());
        List<double[]> chosen = new ArrayList<>();
        while (!left.isEmpty() && chosen.size() < count) {
            double[] farthest = Collections.max(
                    left,
                    Comparator.comparingDouble(top -> chosen.stream()
                            .mapToDouble(other -> MathArrays.distance(top, other))
                            .min()
                            .orElse(0)));
            left.remove(farthest);
            chosen.add(farthest);
        }
        return chosen;
    }

    /** Returns the summary with the heaviest modes, each with its share of the weighted draws. */
    public SearchSummary summary(PilotJobs jobs, Population draws) {
        Catalogue found = catalogue;
        SearchSummary bare = summary;
        List<double[]> points = found.count() > 1 ? draws.resampled(DRAWS_COUNTED) : List.of();
        return found.count() == 0
                ? bare
                : jobs.runOne(
                                "masses of the modes",
                                CODEC,
                                (model, index, random) -> Optional.of(bare.withModes(
                                        IntStream.range(0, found.blocks().size())
                                                .boxed()
                                                .flatMap(b -> heaviest(model, found, b, points))
                                                .limit(MOST_SHOWN_IN_ALL)
                                                .toList())))
                        .orElse(bare);
    }

    private static Stream<SearchSummary.FoundMode> heaviest(
            Model model, Catalogue found, int b, List<double[]> points) {
        CoordinateBlock block = found.blocks().get(b);
        List<Mode> peaks = found.peaks(b);
        Mixture mixture = found.laplace().orElseThrow().factors().get(b);
        MixtureSampler sampler = mixture.newSampler();
        double[] masses = new double[mixture.size()];
        Arrays.setAll(masses, k -> points.isEmpty() ? mixture.shares().get(k) : 0);
        for (double[] point : points) {
            sampler.logDensity(block.of(point));
            Arrays.setAll(masses, k -> masses[k] + sampler.responsibility(k) / points.size());
        }
        return IntStream.range(0, masses.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -masses[k]))
                .limit(MOST_SHOWN)
                .map(k -> new SearchSummary.FoundMode(
                        b + 1,
                        masses[k],
                        peaks.get(k).logDensity(),
                        peaks.get(k).wasFoundByBoth(),
                        place(model, found, block, peaks.get(k))));
    }

    private static String place(Model model, Catalogue found, CoordinateBlock block, Mode mode) {
        double[] point = block.scatter(mode.top(), found.anchor().clone());
        if (found.blocks().size() == 1) {
            return Coordinates.describe(model, point);
        }
        List<String> names = Coordinates.parameterNames(model);
        double[] values = new double[names.size()];
        Coordinates.parametersOf(model).accept(point, values);
        return Arrays.stream(block.coordinates())
                .limit(PARAMETERS_SHOWN)
                .mapToObj(i -> Coordinates.name(model, i))
                .filter(names::contains)
                .map(name -> String.format(Locale.ROOT, "%s = %.6g", name, values[names.indexOf(name)]))
                .collect(Collectors.joining(", ", "", block.size() > PARAMETERS_SHOWN ? ", ..." : ""));
    }
}
