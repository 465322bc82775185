package io.zhat.evidence;

import io.zhat.importance.Component;
import io.zhat.importance.IncrementalMixture;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.importance.VariationalFit;
import io.zhat.pilot.PilotJobs;
import io.zhat.search.SearchResult;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns what a search found into a proposal: the normal approximations if they do, or else a mixture fitted to draws. */
final class ProposalFit {
    /** This much of the normal approximations' mass is spread evenly, in case Laplace's method misjudges a mode. */
    private static final double EVEN = 0.05;

    /** Their share of a first fit to chains, which do not visit modes in proportion. */
    private static final double LAPLACE_SHARE = 0.3;

    /** With more coordinates a mixture cannot have a full covariance, and a normal that has one may do better. */
    private static final int VARIATIONAL_ABOVE = 24;

    /** Five damped steps leave a quarter of a percent of the distance to the optimum. */
    private static final int VARIATIONAL_STEPS = 5;

    /** 512 draws in all leave a mean whose error costs a small fraction of a nat in a thousand dimensions. */
    private static final int VARIATIONAL_TASKS = 16;

    private static final int PAIRS_EACH = 16;

    private final PilotJobs unfolded;
    private final PilotJobs jobs;
    private final SearchResult search;
    private final PilotLog log;

    ProposalFit(PilotJobs unfolded, SearchResult search, PilotLog log) {
        this.unfolded = unfolded;
        this.search = search;
        this.log = log;
        jobs = unfolded.on(search.symmetry()::fold);
    }

    /** Returns the fit; absent if there is neither a mode nor any draw to make one from. */
    Optional<Adaptation> run() {
        Optional<Reference> laplace = search.laplace();
        Optional<Candidate> plain = laplace.map(modes -> modes.withFactors(b ->
                        modes.factors().get(b).levelled(EVEN / modes.blocks().size())))
                .map(modes -> new Candidate(modes, Trial.of(jobs, modes), List.of()));
        List<Population> annealed = search.annealing().populations();
        boolean promising = plain.filter(candidate -> candidate.isEfficient()
                        && IncrementalMixture.outliers(candidate.population()).size() < 2)
                .isPresent();
        boolean conclusive = search.annealing().isConclusive();
        if (plain.isPresent() && (jobs.wasCutShort() || (promising && conclusive && covers(plain.get(), annealed)))) {
            return Optional.of(asItIs(plain.get()));
        }
        List<Population> chains = PilotChains.run(unfolded, search, log);
        // Annealing runs that disagree with each other have not reached the target, and would only blur the fit.
        List<Population> all = Stream.concat(chains.stream(), annealed.stream()).toList();
        List<Population> samples = conclusive || chains.isEmpty() ? all : chains;
        if (promising && !conclusive && covers(plain.orElseThrow(), samples)) {
            return Optional.of(asItIs(plain.get()));
        }
        return first(laplace, samples).map(first -> {
            Adaptation adaptation = Adaptation.run(jobs, first, laplace, Coverage.of(jobs, samples));
            log.say(
                    "The proposal has %s, and was refitted %s to its own weighted draws.",
                    PilotLog.count(adaptation.last().proposal().size(), "component"),
                    PilotLog.count(adaptation.refits(), "time"));
            return adaptation;
        });
    }

    private Adaptation asItIs(Candidate candidate) {
        log.say("The proposal is the normal approximation at each mode, with heavy tails.");
        return new Adaptation(candidate, 0, true, new Coverage(List.of()), 0);
    }

    /** One point may lie far out by chance. */
    private boolean covers(Candidate candidate, List<Population> samples) {
        return Coverage.of(jobs, samples).missedBy(jobs, candidate).points().size() < 2;
    }

    private Optional<Reference> first(Optional<Reference> laplace, List<Population> samples) {
        if (samples.isEmpty()
                || laplace.filter(modes -> modes.blocks().size() > 1).isPresent()) {
            return laplace;
        }
        Population points = Population.union(samples);
        Optional<Mixture> modes = laplace.map(reference -> reference.factors().get(0));
        Mixture normal = modes.filter(one -> one.size() == 1
                        && one.dimension() > VARIATIONAL_ABOVE
                        && jobs.model().hasGradient())
                .map(one -> Mixture.of(variational(one.heaviest())))
                .orElse(null);
        Mixture peaks = normal == null ? modes.orElse(null) : normal;
        return jobs.runOne(
                        "first fit",
                        Mixture.CODEC,
                        (model, index, random) -> MixtureFit.of(points)
                                .map(fit -> normal != null
                                                && MixtureFit.likelihood(normal, points)
                                                        > MixtureFit.likelihood(fit, points)
                                        ? normal
                                        : peaks == null ? fit : fit.with(peaks, LAPLACE_SHARE)))
                .or(() -> Optional.ofNullable(peaks))
                .map(Reference::of);
    }

    private Component variational(Component atMode) {
        Component normal = atMode;
        for (int step = 0; step < VARIATIONAL_STEPS; step++) {
            Component current = normal;
            normal = jobs
                    .run(
                            "variational fit",
                            VARIATIONAL_TASKS,
                            VariationalFit.CODEC,
                            (model, index, random) ->
                                    Optional.of(VariationalFit.sums(model, current, PAIRS_EACH, random)))
                    .stream()
                    .reduce(VariationalFit::plus)
                    .flatMap(sums -> sums.step(current))
                    .orElse(current);
        }
        return normal;
    }
}
