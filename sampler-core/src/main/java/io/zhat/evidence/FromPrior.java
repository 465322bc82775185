package io.zhat.evidence;

import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.search.PriorAnnealing;
import io.zhat.search.SearchResult;
import io.zhat.simd.PortableMath;
import java.util.List;
import java.util.Optional;

/** The estimators that start from the prior. They need no list of modes, and so can check a fit or take its place. */
final class FromPrior {
    /** Enough runs for an error, and for a rare high one to show. */
    private static final int FRESH_RUNS = 16;

    /** So many give a share of 3% to within a quarter of itself. */
    private static final int HEIGHTS_COMPARED = 512;

    /** About what a run of nested sampling or tempering takes to tune itself, for each coordinate. */
    private static final double TUNING_EVALUATIONS = 2e5;

    private final PilotJobs jobs;
    private final EvidenceMethod asked;
    private final double effort;
    private final PilotLog log;
    private final Reference wide;

    FromPrior(PilotJobs folded, EvidenceSettings settings, PilotLog log) {
        jobs = folded;
        this.log = log;
        asked = settings.method();
        effort = settings.search().effort();
        wide = SearchResult.wide(jobs.model());
    }

    /** A run that tunes itself can err high, so its word is checked by fresh runs on its schedule, which cannot. */
    boolean findsMore(PriorAnnealing annealing, LogZ fitted) {
        if (annealing.runs().isEmpty() || !isAbove(LogZ.of(annealing.runs()), fitted) || jobs.wasCutShort()) {
            return false;
        }
        Estimator fixed = AnnealingEstimator.of(EvidenceMethod.SMC, annealing.runs(), PriorAnnealing.PARTICLES);
        LogZ unbiased = jobs
                .run(
                        "check from the prior",
                        FRESH_RUNS,
                        Tally.CODEC,
                        (own, index, random) -> Optional.of(fixed.run(own, 1, random)))
                .stream()
                .reduce(Tally.NONE, Tally::plus)
                .estimate();
        log.say(
                "Fresh runs from %s on a fixed schedule gave log Z = %s.",
                PilotLog.wideName(jobs.model()), unbiased.describe());
        log.lowerBounds.add(unbiased);
        log.lowerBounds.add(new LogZ(unbiased.logZ() - Thresholds.IMPLAUSIBLY_HIGH, 0));
        return isAbove(unbiased, fitted);
    }

    /** Returns an estimator that makes no use of the fit, if its runs from the prior show that it reaches the mass. */
    Optional<Estimator> instead(PriorAnnealing annealing, Candidate fit, boolean findsMore) {
        boolean anneals = asked == EvidenceMethod.AUTO || asked == EvidenceMethod.SMC || asked == EvidenceMethod.AIS;
        if (anneals
                && (annealing.isConclusive() || findsMore)
                && reaches(annealing.populations(), LogZ.of(annealing.runs()), fit)) {
            return Optional.of(AnnealingEstimator.of(asked, annealing.runs(), 2 * PriorAnnealing.PARTICLES));
        }
        for (EvidenceMethod method : List.of(EvidenceMethod.TEMPERING, EvidenceMethod.NESTED)) {
            if (asked == method || (asked == EvidenceMethod.AUTO && canTune())) {
                Optional<Tuned> tuned = tune(method, wide)
                        .filter(runs -> runs.estimate().se() < Thresholds.CONCLUSIVE_SE
                                && reaches(List.of(runs.draws()), runs.estimate(), fit));
                if (tuned.isPresent()) {
                    return tuned.map(Tuned::estimator);
                }
            }
        }
        return Optional.empty();
    }

    /** Returns whether {@code auto} can afford to tune an estimator that it may not use. */
    boolean canTune() {
        double evaluations = TUNING_EVALUATIONS * jobs.model().dimension();
        return !jobs.wasCutShort()
                && evaluations * Costs.evaluation(jobs.model()) < effort * Thresholds.WORTH_A_RIVAL_NANOS
                && 4 * evaluations < (double) jobs.allowance(Tuned.runs(effort));
    }

    /** Tunes tempering or nested sampling, and notes what its runs found. {@code fit} may be the wide distribution. */
    Optional<Tuned> tune(EvidenceMethod method, Reference fit) {
        Optional<Tuned> tuned = method == EvidenceMethod.NESTED
                ? NestedEstimator.tune(jobs, wide, fit, effort)
                : TemperingEstimator.tune(jobs, wide, fit, effort);
        tuned.ifPresent(found -> {
            log.lowerBounds.add(found.estimate());
            log.reasons.add(found.reason());
        });
        return tuned;
    }

    /** Returns whether runs from the prior found the mass of the fit too, and lost none of its narrow modes on the way. */
    private boolean reaches(List<Population> draws, LogZ estimate, Candidate fit) {
        double above =
                Coverage.at(jobs, fit.population().resampled(HEIGHTS_COMPARED)).shareAbove(Coverage.of(jobs, draws));
        return !fit.estimate().exceeds(estimate)
                && above * Math.min(1, PortableMath.exp(fit.estimate().logZ() - estimate.logZ()))
                        < Thresholds.LOST_BY_ANNEALING;
    }

    private static boolean isAbove(LogZ estimate, LogZ other) {
        return estimate.exceeds(other) || estimate.logZ() > other.logZ() + Thresholds.IMPLAUSIBLY_HIGH;
    }
}
