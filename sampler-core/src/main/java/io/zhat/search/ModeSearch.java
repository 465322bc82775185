package io.zhat.search;

import io.zhat.importance.LogSpace;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Two independent searches for modes, in rounds of growing width. They stop when they have found the same mass, a whole
 * round has added none, and optimisations seldom end anywhere new; or else at a limit, which {@link SearchResult} reports.
 */
public final class ModeSearch {

    /** Eight for each of the two searches. */
    private static final int FEWEST_TASKS = 16;

    /** At an effort of 1. A driver schedules so many in about half a second. */
    private static final int MOST_TASKS = 256;

    /** A task of fewer evaluations would spend them all on the one move of each kind that it must make. */
    private static final int LEAST_QUOTA = 2000;

    /** So many particles of each annealing run are optimised. */
    private static final int PARTICLES_TRIED = 8;

    /** A hint that leaves some parameters out is tried with so many draws of them, in each search. */
    private static final int TRIES_OF_A_HINT = 4;

    private final PilotJobs jobs;
    private final SearchSettings settings;
    private final Model model;
    private final double effort;
    private final List<List<double[]>> starts = List.of(new ArrayList<>(), new ArrayList<>());
    private final List<double[]> support = new ArrayList<>();
    private Catalogue catalogue;
    private Symmetry symmetry = Symmetry.NONE;
    private Novelty novelty = new Novelty();
    private boolean mayFactorise = true;
    private int rounds;
    private long optimisations;

    private ModeSearch(PilotJobs jobs, SearchSettings settings) {
        this.jobs = jobs;
        this.settings = settings;
        model = jobs.model();
        effort = settings.effort();
        catalogue = Catalogue.empty(model.dimension());
    }

    /** Searches, and also tries {@code known} points, such as the modes of an earlier search. */
    public static SearchResult run(PilotJobs jobs, SearchSettings settings, List<double[]> known, long seed) {
        ModeSearch search = new ModeSearch(jobs, settings);
        RandomStream random = RandomStream.of(seed, "hints", 0);
        for (List<double[]> own : search.starts) {
            for (int i = 0; i < TRIES_OF_A_HINT; i++) {
                own.addAll(Support.hinted(search.model, settings, random));
            }
        }
        search.support.addAll(search.starts.get(0));
        search.starts.get(0).addAll(known);
        return search.run(seed);
    }

    private SearchResult run(long seed) {
        long began = jobs.work().evaluations();
        scout(seed);
        PriorAnnealing annealing = anneal();
        double limit = ruggedLimit();
        double spent = 0;
        boolean settled = false;
        int level = 0;
        while (!jobs.wasCutShort()) {
            double size = Math.min(
                    firstRound() * PortableMath.pow(SearchThresholds.GROWTH, level),
                    Math.max(limit / 2, limit - spent));
            double before = catalogue.logMass();
            long atStart = jobs.work().evaluations();
            List<double[]> counterexamples = round(size);
            // Tasks finish the move that they are in, which without a gradient can be much of their quota.
            spent += Math.max(size, (double) (jobs.work().evaluations() - atStart));
            if (!counterexamples.isEmpty() && symmetry.labels() > 1) {
                assumeNothing(counterexamples);
                annealing = anneal();
            } else if (!counterexamples.isEmpty()) {
                assumeNothing(counterexamples);
            } else if (!factorise()) {
                settled = catalogue.unsharedMass() < SearchThresholds.UNSHARED_MASS
                        && !(catalogue.logMass() - before > SearchThresholds.UNSHARED_MASS);
                // Annealing that vouches for nothing is no pass, and where there are two modes there may be a third.
                boolean easy = annealing.isConclusive() && catalogue.count() <= 1;
                boolean enough = (level > 0 || easy) && novelty.rate() < SearchThresholds.NOVELTY;
                if (settled ? enough || spent >= limit : spent >= (annealing.isConclusive() ? limit : 2 * limit)) {
                    break;
                }
                // The first round on a new catalogue only finds again what was known, which is no sign of difficulty.
                level += before == LogSpace.ZERO && catalogue.count() > 0 ? 0 : 1;
            }
        }
        SearchSummary summary = new SearchSummary(
                effort,
                rounds,
                optimisations,
                jobs.work().evaluations() - began,
                settled && !jobs.wasCutShort(),
                catalogue.unsharedMass(),
                novelty.rate(),
                annealing.outcome().label(),
                symmetry.labels(),
                symmetry.parameters(),
                catalogue.blocks().size(),
                catalogue.count(),
                List.of());
        return new SearchResult(catalogue, symmetry, annealing, List.copyOf(support), summary);
    }

    /** One task goes ahead, so that the others need not each measure the same first mode, or find all its labellings. */
    private void scout(long seed) {
        long quota = (long) (firstRound() / effort / FEWEST_TASKS);
        if (explore("first optimisations", 1, quota, false).stream().anyMatch(Findings::lacksSupport)) {
            support.addAll(Support.find(jobs, settings));
            if (support.isEmpty() && optimisations == 0 && !jobs.wasCutShort()) {
                Support.refuseUnlessChainsStart(model, seed);
            }
        }
        if (settings.foldsSymmetries() && !catalogue.modes().get(0).isEmpty()) {
            symmetry = SymmetryFinder.find(jobs, catalogue.modes().get(0).get(0));
        }
        if (symmetry.labels() > 1) {
            restart(Catalogue.empty(model.dimension()));
            mayFactorise = false;
        }
    }

    private PriorAnnealing anneal() {
        PriorAnnealing annealing = PriorAnnealing.run(jobs.on(symmetry::fold), effort);
        for (int run = 0; run < annealing.runs().size(); run++) {
            starts.get(run % 2).addAll(annealing.runs().get(run).population().resampled(PARTICLES_TRIED));
        }
        return annealing;
    }

    /** Makes about so many evaluations, and returns the optima that refute what the search assumes. */
    private List<double[]> round(double evaluations) {
        int most = (int) Math.min(MOST_TASKS * Math.max(1, effort), evaluations / LEAST_QUOTA);
        int tasks = Costs.tasks(evaluations * Costs.evaluation(model), (int) (FEWEST_TASKS * Math.max(1, effort)), most)
                / 2
                * 2;
        rounds++;
        return explore("search for modes", tasks, (long) (evaluations / tasks), true).stream()
                .flatMap(task -> task.counterexamples().stream())
                .toList();
    }

    private List<Findings> explore(String name, int tasks, long quota, boolean takesStarts) {
        // Copied, so that the task does not take this search along.
        Catalogue known = catalogue;
        Symmetry assumed = symmetry;
        List<double[]> finite = List.copyOf(support);
        List<List<double[]>> given = starts.stream()
                .map(own -> takesStarts ? List.copyOf(own) : List.<double[]>of())
                .toList();
        List<Findings> found = jobs.run(name, tasks, Findings.CODEC, (own, index, random) -> {
            List<double[]> all = given.get(index % 2);
            List<double[]> share = IntStream.range(0, all.size())
                    .filter(i -> i % (tasks / 2) == index / 2)
                    .mapToObj(all::get)
                    .toList();
            return Optional.of(new Explorer(own, known, assumed, finite, index % 2, random).explore(share, quota));
        });
        if (takesStarts) {
            starts.forEach(List::clear);
        }
        catalogue = catalogue.with(found);
        for (Findings task : found) {
            novelty.add(task.heights());
            optimisations += task.optimisations();
        }
        return found;
    }

    /** Returns whether the modes have proved to be combinations, so that the search starts again block by block. */
    private boolean factorise() {
        if (!mayFactorise || catalogue.count() < SearchThresholds.FEWEST_TO_FACTORISE || jobs.wasCutShort()) {
            return false;
        }
        mayFactorise = false;
        Optional<Catalogue> blocks = Factorisation.of(jobs, catalogue.peaks(0));
        blocks.ifPresent(this::restart);
        return blocks.isPresent();
    }

    private void assumeNothing(List<double[]> counterexamples) {
        symmetry = Symmetry.NONE;
        restart(Catalogue.empty(model.dimension()));
        starts.get(0).addAll(counterexamples);
    }

    /** Goes on with another catalogue. Each search will optimise again from the modes that it had found. */
    private void restart(Catalogue fresh) {
        for (int search = 0; search < starts.size(); search++) {
            starts.get(search).addAll(catalogue.topsFoundBy(search));
        }
        catalogue = fresh;
        novelty = new Novelty();
    }

    private double firstRound() {
        return effort
                * Math.min(
                        SearchThresholds.FIRST_ROUND_NANOS / Costs.evaluation(model),
                        SearchThresholds.FIRST_ROUND_PER_COORDINATE * model.dimension());
    }

    private double ruggedLimit() {
        double dimension = Math.max(model.dimension(), SearchThresholds.RUGGED_LEAST_DIMENSION);
        return effort
                * Math.min(
                        SearchThresholds.RUGGED_SHARE * Costs.defaultBudget(model),
                        SearchThresholds.RUGGED_PER_PAIR * dimension * dimension);
    }
}
