package io.zhat.stan.prior;

import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The normalisers that a model leaves out. Each is measured at a few draws of the prior, and so is whatever the model
 * adds to the target by hand; a model makes up for a cut if the two cancel at all of them, however it spells that.
 */
final class NormaliserCheck {
    private static final int PROBES = 8;
    private static final int ATTEMPTS = 200;
    private static final int SIMULATED_VALUES = 400_000;
    /** Less than this in log Z is no matter, and lets {@code 0.69} stand for log 2. */
    private static final double TOLERANCE = 5e-3;
    /** A simulated share cancels if it is within this many standard errors. */
    private static final double STANDARD_ERRORS = 4;
    /** All subsets of this many additions, or of this many normalisers, are tried: about a thousand. */
    private static final int MOST_COMBINED = 10;

    /** What a statement adds by hand at each probe. A constant comes with the log densities in its statement. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Addition(double[] amount, Set<Span> calls) {
        boolean isBeside(MissingNormaliser cut) {
            return cut.score != null && calls.contains(cut.score.call().span());
        }
    }

    private record Key(Symbol parameter, @Nullable Span statement) {}

    private final List<Replay> probes = new ArrayList<>();
    private final Map<Key, MissingNormaliser> cuts = new LinkedHashMap<>();
    private final UniformRandomProvider random = RandomStream.of(0, "prior normalisers", 0);

    /** {@code flat} are the sites of a bounded type to which the model gives no prior. */
    static List<MissingNormaliser> missing(
            TargetTerms target, StatedPriors statedPriors, AncestralPrior prior, Set<Site> flat, Graph graph) {
        NormaliserCheck check = new NormaliserCheck();
        check.probe(
                prior,
                new Ancestry(
                        graph,
                        Stream.of(
                                        prior.needs(),
                                        target.formulas(),
                                        statedPriors.clipped.stream().flatMap(clipped -> clipped.needs().stream()))
                                .flatMap(Function.identity())));
        Set<Site> clipped = statedPriors.clipped.stream()
                .flatMap(each -> each.sites().stream())
                .collect(Collectors.toSet());
        if (!check.probes.isEmpty()) {
            prior.laws.stream()
                    .filter(law -> !clipped.contains(law.sites().get(0)))
                    .forEach(law -> check.measure(law, flat));
            statedPriors.clipped.forEach(
                    each -> check.simulate(each, Math.max(100, SIMULATED_VALUES / clipped.size())));
        }
        return check.uncompensated(target);
    }

    private void probe(AncestralPrior prior, Ancestry ancestry) {
        double[] point = new double[prior.dimension()];
        for (int attempt = 0; attempt < ATTEMPTS && probes.size() < PROBES; attempt++) {
            Replay replay = new Replay(ancestry);
            if (prior.draw(random, replay, point)) {
                probes.add(replay);
            }
        }
    }

    private void measure(Law law, Set<Site> flat) {
        Site site = law.sites().get(0);
        if (law instanceof ScalarLaw scalar && scalar.kept().isCut()) {
            add(site, scalar.score(), scalar::logShare);
        } else if (law instanceof SortedLaw sorted) {
            add(site, sorted.first().score(), sorted::logShare);
        } else if (law instanceof FreeLaw free && free.score() != null) {
            // The statement has one normaliser more than the vector has coordinates.
            add(
                    site,
                    free.score(),
                    replay -> -Logs.LOG_SQRT_2_PI
                            - PortableMath.log(
                                    replay.of(free.parameters().get(1)).value()));
        } else if (flat.contains(site)) {
            add(site, null, replay -> logVolume(law, site, replay));
        }
    }

    /** Returns the log integral of the density that a bounded type has with no statement. */
    private static double logVolume(Law law, Site site, Replay replay) {
        if (site.kind == Constraint.Kind.UNIT_VECTOR) {
            return site.dimension * Logs.LOG_SQRT_2_PI - site.logRadialFactor(); // the area of the sphere
        } else if (site.kind == Constraint.Kind.CHOLESKY_FACTOR_CORR) {
            // Row k + 1 is free in the unit ball of k dimensions.
            return IntStream.range(1, site.value.rows())
                    .mapToDouble(k -> k / 2.0 * Logs.LOG_PI
                            - Gammas.lgamma(Real.of(k / 2.0 + 1)).value())
                    .sum();
        }
        return law instanceof JointLaw joint
                ? -joint.logDensity(replay).value()
                : replay.of(site.upper).minus(replay.of(site.lower)).log().value();
    }

    /** Counts how many draws of the whole prior are within the bounds, given the first probe. */
    private void simulate(StatedPriors.Clipped clipped, int draws) {
        Replay replay = probes.get(0);
        List<Site> sites = clipped.sites();
        double hits = 0;
        try {
            for (int draw = 0; draw < draws; draw++) {
                hits += isWithinBounds(clipped.values().apply(random, replay), sites, replay) ? 1 : 0;
            }
        } catch (Rejection rejection) {
            return;
        }
        double share = Math.max(hits, 1) / draws;
        MissingNormaliser cut = add(sites.get(0), clipped.score(), unused -> PortableMath.log(share));
        cut.se = StrictMath.hypot(cut.se, Math.sqrt((1 - share) / (share * draws)));
        Set<Integer> own = sites.stream().map(site -> site.value.real().node()).collect(Collectors.toSet());
        cut.doubtful |= !clipped.needs().stream().allMatch(Real::isConstant)
                || sites.stream()
                        .flatMap(site -> Stream.of(site.lower, site.upper))
                        .anyMatch(bound -> !bound.isConstant() && !own.contains(bound.node()));
    }

    private static boolean isWithinBounds(double[] values, List<Site> sites, Replay replay) {
        for (int i = 0; i < values.length; i++) {
            Site site = sites.get(i);
            boolean followsPrevious =
                    i > 0 && site.lower.node() == sites.get(i - 1).value.real().node();
            double least =
                    followsPrevious ? values[i - 1] : replay.of(site.lower).value();
            if (!(values[i] >= least && values[i] <= replay.of(site.upper).value())) {
                return false;
            }
        }
        return true;
    }

    private MissingNormaliser add(Site site, PriorTrace.@Nullable Score score, ToDoubleFunction<Replay> shift) {
        MissingNormaliser cut = cuts.computeIfAbsent(
                new Key(
                        site.declaration.symbol(),
                        score == null ? null : score.call().span()),
                unused -> new MissingNormaliser(site, score, probes.size()));
        accumulate(cut.shift, atProbes(shift));
        return cut;
    }

    private List<MissingNormaliser> uncompensated(TargetTerms target) {
        List<MissingNormaliser> open = new ArrayList<>(cuts.values().stream()
                .filter(cut -> !cancels(cut.shift, List.of(), 0))
                .toList());
        if (open.isEmpty()) {
            return open;
        }
        List<Addition> additions = new ArrayList<>();
        for (TargetTerms.Remainder remainder : target.remainders) {
            additions.add(new Addition(atProbes(replay -> remainder.constant()), remainder.calls()));
            additions.add(new Addition(
                    atProbes(replay -> remainder.formulas().entrySet().stream()
                            .mapToDouble(formula -> formula.getValue()
                                    * replay.of(formula.getKey()).value())
                            .sum()),
                    Set.of()));
        }
        additions.removeIf(addition -> cancels(addition.amount(), List.of(), 0));
        if (someCancel(open, additions)) {
            return List.of();
        }
        // One statement may make up for one prior, or for several of those that it holds.
        additions.removeIf(addition -> Stream.concat(
                        subsets(open.stream().filter(addition::isBeside).toList()),
                        open.stream().map(List::of))
                .filter(some -> cancel(some, List.of(addition)))
                .findFirst()
                .map(open::removeAll)
                .isPresent());
        if (someCancel(open, additions)) {
            return List.of();
        }
        open.forEach(cut -> cut.doubtful |= additions.stream().anyMatch(addition -> addition.isBeside(cut)));
        return open;
    }

    private boolean someCancel(List<MissingNormaliser> open, List<Addition> additions) {
        return subsets(additions).anyMatch(some -> cancel(open, some));
    }

    /** Returns the whole list, and each subset of its first few items, but never an empty one. */
    private static <T> Stream<List<T>> subsets(List<T> items) {
        int count = Math.min(items.size(), MOST_COMBINED);
        return Stream.concat(
                Stream.of(items).filter(all -> !all.isEmpty()),
                IntStream.range(1, 1 << count)
                        .mapToObj(subset -> IntStream.range(0, count)
                                .filter(i -> (subset >> i & 1) == 1)
                                .mapToObj(items::get)
                                .toList()));
    }

    private boolean cancel(List<MissingNormaliser> missing, List<Addition> additions) {
        double[] total = new double[probes.size()];
        missing.forEach(cut -> accumulate(total, cut.shift));
        return cancels(
                total,
                additions,
                STANDARD_ERRORS * missing.stream().mapToDouble(cut -> cut.se).sum());
    }

    /** A probe at which the shift itself cannot be computed tells nothing. */
    private static boolean cancels(double[] shift, List<Addition> additions, double error) {
        return IntStream.range(0, shift.length)
                .filter(i -> Double.isFinite(shift[i]))
                .allMatch(i -> Math.abs(shift[i]
                                + additions.stream()
                                        .mapToDouble(addition -> addition.amount()[i])
                                        .sum())
                        <= TOLERANCE + error + 1e-9 * Math.abs(shift[i]));
    }

    private double[] atProbes(ToDoubleFunction<Replay> function) {
        return probes.stream()
                .mapToDouble(replay -> {
                    try {
                        return function.applyAsDouble(replay);
                    } catch (Rejection rejection) {
                        return Double.NaN;
                    }
                })
                .toArray();
    }

    private static void accumulate(double[] sum, double[] term) {
        Arrays.setAll(sum, i -> sum[i] + term[i]);
    }
}
