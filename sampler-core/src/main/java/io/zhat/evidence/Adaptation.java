package io.zhat.evidence;

import io.zhat.importance.Component;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.model.Density;
import io.zhat.smc.Rehearsal;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A proposal after it has been refitted to its own weighted draws, over and over, until that stopped helping. Where
 * those are too few, annealing from it supplies the points.
 *
 * @param fitted the proposal
 * @param trial fresh draws from it
 * @param rehearsals annealing runs from it; empty if none were needed
 * @param refits how many times it was refitted
 * @param settled false if the last runs still found more mass than those before
 */
record Adaptation(Mixture fitted, Trial trial, List<Rehearsal> rehearsals, int refits, boolean settled) {
    /** A proposal as efficient as this is not worth more fitting. */
    static final double GOOD = 0.35;

    private static final int MAX_REFITS = 10;
    private static final int RUNS = 8;
    private static final int FUNNEL_REFITS = 3;

    /** This much of a proposal's mass is spread evenly over its components, in case their shares are wrong. */
    private static final double EVEN = 0.1;

    /** Starts from a first fit. {@code anchors} stay in every proposal, so that no refit can drop a known mode. */
    static Adaptation run(PilotJobs jobs, Mixture first, Optional<Mixture> anchors) {
        UnaryOperator<Mixture> guarded =
                fit -> anchors.map(modes -> fit.with(modes, EVEN)).orElse(fit).levelled(EVEN);
        Adaptation current = test(jobs, guarded.apply(first), 0);
        Mixture fit = first;
        int idle = 0;
        while (current.refits < MAX_REFITS && !jobs.wasCutShort()) {
            Population population = current.population();
            if (population.size() == 0) {
                break;
            }
            fit = MixtureFit.improve(anchors.isPresent() && current.missesMass(fit) ? current.fitted : fit, population);
            Adaptation next = test(jobs, guarded.apply(fit), current.refits + 1);
            if (jobs.wasCutShort()) {
                break;
            }
            boolean rising = next.estimate().exceeds(current.estimate());
            idle = rising || next.difficulty() < 0.75 * current.difficulty() ? 0 : idle + 1;
            current = new Adaptation(next.fitted, next.trial, next.rehearsals, next.refits, !rising);
            // Each refit reaches further down the neck of a funnel, whose mass no trial shows until it is reached.
            boolean deepening =
                    next.refits < FUNNEL_REFITS && fit.components().stream().anyMatch(Component::hasFunnel);
            if (!rising && !deepening && (next.trial.passes(GOOD) || idle >= (next.rehearsals.isEmpty() ? 3 : 1))) {
                break;
            }
        }
        return current;
    }

    static List<Rehearsal> rehearse(PilotJobs jobs, Mixture reference) {
        return jobs.run(
                "rehearsal", RUNS, (model, index, random) -> Rehearsal.fromFitted(model, reference, 96, random));
    }

    Estimate estimate() {
        return rehearsals.isEmpty() ? trial.estimate() : Estimate.of(rehearsals);
    }

    private static Adaptation test(PilotJobs jobs, Mixture proposal, int refits) {
        Trial trial = Trial.of(jobs, proposal);
        boolean enough = trial.population().effectiveSize()
                >= Math.min(300, 60 + 10 * jobs.model().dimension());
        return new Adaptation(proposal, trial, enough ? List.of() : rehearse(jobs, proposal), refits, true);
    }

    /** Returns whether some weighted points lie where only the anchors reach. */
    private boolean missesMass(Mixture fit) {
        Density own = fit.newFittedSampler();
        Density whole = fitted.newFittedSampler();
        return population().mean(point -> whole.logDensity(point) > own.logDensity(point) + 3 ? 1 : 0) > 0.01;
    }

    /** Returns the variance that one draw or particle adds to log Z, in the same rough units for both. */
    private double difficulty() {
        return rehearsals.isEmpty()
                ? -Math.log(trial.efficiency())
                : 2
                        * rehearsals.stream()
                                .mapToDouble(
                                        run -> run.variance() * run.population().size())
                                .average()
                                .orElseThrow();
    }

    private Population population() {
        if (rehearsals.isEmpty()) {
            return trial.population();
        }
        // A run that found more mass counts for more, but not for so much that it leaves too few points.
        double spread = rehearsals.size() < 2 ? 1 : Math.max(1, 2 * estimate().se() * Math.sqrt(rehearsals.size()));
        return Population.union(
                rehearsals.stream().map(Rehearsal::population).toList(),
                LogSpace.shares(rehearsals.stream()
                        .mapToDouble(run -> run.logZ() / spread)
                        .toArray()));
    }
}
