package io.zhat.search;

import io.zhat.importance.Whitening;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests on the density itself whether labels can be permuted. A swap of the first two and a rotation of all generate
 * every permutation, so those two are tried, at points about a mode and from all over the prior.
 */
public final class SymmetryFinder {
    /** Of each kind. An analytic density that is not symmetric is so at almost no point, so a few are proof enough. */
    private static final int TEST_POINTS = 8;

    /** The relative difference that rounding can make, in a density and on the way to the declared scale and back. */
    private static final double ROUNDING = 1e-8;

    /** More labels than this are a hierarchy's groups, which data tell apart. */
    private static final int MOST_LABELS = 64;

    /** With more parameters of one size, only all of them and all but one are tried. */
    private static final int MOST_FOR_SUBSETS = 5;

    /** Neighbours this many standard deviations apart seldom swap, so the fold cuts little from the mode. */
    private static final double APART = 2;

    /** Components that barely overlap interact faintly, so only a difference at the level of rounding counts as none. */
    private static final double INTERACTION = 1e-13;

    private final Model model;
    private final List<Density> densities = new ArrayList<>();
    private final double[] top;
    private final List<double[]> near = new ArrayList<>();
    private final List<double[]> far = new ArrayList<>();

    private SymmetryFinder(Model model, Mode mode, RandomStream random) {
        this.model = model;
        top = mode.top();
        densities.add(model.newDensity());
        model.prior().ifPresent(prior -> densities.add(prior.newDensity()));
        Whitening map = new Whitening(mode.shape());
        DispersedStarts dispersed = new DispersedStarts(model, densities.get(0), List.of(), random);
        for (int i = 0; i < TEST_POINTS; i++) {
            near.add(new double[top.length]);
            map.colour(
                    DoubleStream.generate(random::nextNormal).limit(top.length).toArray(), near.get(i));
            dispersed.next().ifPresent(far::add);
        }
    }

    private SymmetryFinder(Model model, List<double[]> points) {
        this.model = model;
        top = points.get(0);
        densities.add(model.newDensity());
        near.addAll(points);
    }

    /**
     * Returns the relabelling with the most labels that keeps the density of some draws, or one that permutes nothing.
     * Unlike a fold, it may turn a weight of two components into its complement.
     *
     * @param draws the parameters' values on their declared scale
     */
    public static Relabelling among(Model model, double[][] draws) {
        List<Variable> parameters = Relabelling.parameters(model);
        List<double[]> points = Arrays.stream(draws)
                .flatMap(draw -> pointOf(model, draw).stream())
                .toList();
        if (points.size() < TEST_POINTS) {
            return Relabelling.NONE;
        }
        return candidates(model).stream()
                .flatMap(plain -> Stream.concat(
                        Stream.of(plain),
                        parameters.stream()
                                .filter(weight ->
                                        plain.labels() == 2 && weight.shape().isEmpty() && !weight.integer())
                                .map(weight -> plain.withWeight(weight.name()))))
                .filter(new SymmetryFinder(model, points)::holds)
                .findFirst()
                .orElse(Relabelling.NONE);
    }

    /** It is absent if rounding has put a value on its bound. */
    private static Optional<double[]> pointOf(Model model, double[] draw) {
        Map<String, double[]> values = new HashMap<>();
        int offset = 0;
        for (Variable parameter : Relabelling.parameters(model)) {
            values.put(parameter.name(), Arrays.copyOfRange(draw, offset, offset + parameter.size()));
            offset += parameter.size();
        }
        double[] point = new double[model.dimension()];
        try {
            model.unconstrain(values, point);
        } catch (BadInputException onBound) {
            return Optional.empty();
        }
        return Optional.of(point).filter(own -> Arrays.stream(own).allMatch(Double::isFinite));
    }

    /** Returns the symmetry with the most labellings that {@code mode} has separate images under. */
    static Symmetry find(PilotJobs jobs, Mode mode) {
        return candidates(jobs.model()).isEmpty()
                ? Symmetry.NONE
                : jobs.runOne(
                                "symmetry",
                                Symmetry.CODEC,
                                (model, index, random) -> new SymmetryFinder(model, mode, random).find())
                        .orElse(Symmetry.NONE);
    }

    private Optional<Symmetry> find() {
        for (Relabelling candidate : candidates(model)) {
            Optional<Symmetry> found = holds(candidate) ? keyed(candidate) : Optional.empty();
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Returns the sets of axes of one size, the largest size and the fullest set first. */
    private static List<Relabelling> candidates(Model model) {
        List<Variable> parameters = Relabelling.parameters(model);
        Set<Relabelling> candidates = new LinkedHashSet<>();
        for (int labels = MOST_LABELS; labels > 1; labels--) {
            int size = labels;
            List<Variable> sized = parameters.stream()
                    .filter(parameter -> parameter.shape().contains(size) && parameter.size() > 0)
                    .toList();
            for (List<Variable> subset : subsets(sized)) {
                candidates.add(new Relabelling(
                        size,
                        subset.stream()
                                .collect(Collectors.toMap(
                                        Variable::name, each -> each.shape().indexOf(size)))));
                candidates.add(new Relabelling(
                        size,
                        subset.stream()
                                .collect(Collectors.toMap(
                                        Variable::name, each -> each.shape().lastIndexOf(size)))));
            }
        }
        return List.copyOf(candidates);
    }

    private static List<List<Variable>> subsets(List<Variable> all) {
        if (all.size() > MOST_FOR_SUBSETS) {
            return IntStream.range(-1, all.size())
                    .mapToObj(left -> pick(all, i -> i != left))
                    .toList();
        }
        return IntStream.range(1, 1 << all.size())
                .boxed()
                .sorted(Comparator.comparingInt(bits -> -Integer.bitCount(bits)))
                .map(bits -> pick(all, i -> (bits >> i & 1) == 1))
                .toList();
    }

    private static List<Variable> pick(List<Variable> all, IntPredicate wanted) {
        return IntStream.range(0, all.size()).filter(wanted).mapToObj(all::get).toList();
    }

    private boolean holds(Relabelling candidate) {
        int labels = candidate.labels();
        // A model of the user's own may have no way back from its declared scale, and then nothing can be permuted.
        boolean returns = candidate
                .apply(model, top, IntStream.range(0, labels).toArray())
                .filter(same -> IntStream.range(0, top.length).allMatch(i -> isClose(same[i], top[i])))
                .isPresent();
        return returns
                && Stream.of(swap(labels, 0), rotation(labels))
                        .allMatch(from -> near.stream()
                                        .allMatch(point -> candidate
                                                .apply(model, point, from)
                                                .filter(image -> isLevel(point, image))
                                                .isPresent())
                                && far.stream()
                                        .allMatch(point -> candidate
                                                .apply(model, point, from)
                                                .map(image -> isLevel(point, image))
                                                .orElse(true)));
    }

    private boolean isLevel(double[] point, double[] image) {
        return densities.stream().allMatch(density -> isClose(density.logDensity(point), density.logDensity(image)));
    }

    /**
     * Takes as the key the track on which the labels are farthest apart. Folding cuts through a mode wherever labels
     * coincide, so it pays only if they form three or more groups, or two that make more images than cuts.
     */
    private Optional<Symmetry> keyed(Relabelling symmetric) {
        List<int[]> tracks = new ArrayList<>(tracks(symmetric));
        tracks.sort(Comparator.comparingDouble(
                track -> -Arrays.stream(gaps(track)).map(StrictMath::log1p).sum()));
        if (tracks.isEmpty() || areIndependent(tracks.get(0))) {
            return Optional.empty();
        }
        int groups = 1;
        int together = 1;
        double logCuts = 0;
        for (double gap : gaps(tracks.get(0))) {
            groups += gap > APART ? 1 : 0;
            together = gap > APART ? 1 : together + 1;
            logCuts += PortableMath.log(together);
        }
        Symmetry symmetry = new Symmetry(symmetric, tracks);
        return groups > 2 || symmetry.logOrder() > 2 * logCuts ? Optional.of(symmetry) : Optional.empty();
    }

    /** Labels that do not interact have modes that factorise, which is cheaper than a fold. */
    private boolean areIndependent(int[] track) {
        Density density = densities.get(0);
        return Stream.concat(near.stream(), far.stream()).allMatch(point -> {
            double[] moved = top.clone();
            double apart = -density.logDensity(top);
            for (int label = 0; label < 2; label++) {
                double[] one = top.clone();
                one[track[label]] = point[track[label]];
                moved[track[label]] = point[track[label]];
                apart += density.logDensity(one);
            }
            return Math.abs(density.logDensity(moved) - apart) < INTERACTION * (1 + Math.abs(apart));
        });
    }

    /** Follows each coordinate of the first label as swaps of neighbours pass its value along. */
    private List<int[]> tracks(Relabelling symmetric) {
        int labels = symmetric.labels();
        double[] point = near.get(0);
        List<double[]> images = IntStream.range(0, labels - 1)
                .mapToObj(k -> symmetric.apply(model, point, swap(labels, k)).orElse(point))
                .toList();
        List<int[]> tracks = new ArrayList<>();
        BitSet taken = new BitSet();
        for (int first = 0; first < point.length; first++) {
            int[] track = new int[labels];
            track[0] = first;
            int length = 1;
            for (; length < labels && !taken.get(first); length++) {
                int at = track[length - 1];
                double[] image = images.get(length - 1);
                OptionalInt next = IntStream.range(0, point.length)
                        .filter(j -> j != at && isClose(image[j], point[at]) && isClose(image[at], point[j]))
                        .findFirst();
                if (next.isEmpty()) {
                    break;
                }
                track[length] = next.getAsInt();
            }
            if (length == labels && Arrays.stream(track).distinct().count() == labels) {
                tracks.add(track);
                Arrays.stream(track).forEach(taken::set);
            }
        }
        return tracks;
    }

    /** Returns the gaps between neighbours on a track at the mode, each over its standard deviation there. */
    private double[] gaps(int[] track) {
        int[] sorted = Arrays.stream(track)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> top[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        return IntStream.range(1, sorted.length)
                .mapToDouble(k -> {
                    double gap = top[sorted[k]] - top[sorted[k - 1]];
                    return gap
                            / Math.sqrt(near.stream()
                                            .mapToDouble(point ->
                                                    PortableMath.pow(point[sorted[k]] - point[sorted[k - 1]] - gap, 2))
                                            .sum()
                                    / near.size());
                })
                .toArray();
    }

    private static int[] swap(int labels, int lower) {
        return IntStream.range(0, labels)
                .map(k -> k == lower ? k + 1 : k == lower + 1 ? lower : k)
                .toArray();
    }

    private static int[] rotation(int labels) {
        return IntStream.range(0, labels).map(k -> (k + 1) % labels).toArray();
    }

    private static boolean isClose(double a, double b) {
        return a == b || (Double.isFinite(a - b) && Math.abs(a - b) <= ROUNDING * (1 + Math.abs(a)));
    }
}
