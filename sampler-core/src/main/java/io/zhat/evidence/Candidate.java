package io.zhat.evidence;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.smc.Rehearsal;
import java.util.List;

/**
 * A proposal, and how it fared.
 *
 * @param proposal its fitted part
 * @param trial importance draws from it
 * @param rehearsals annealing runs from it, made only where too few of those draws have weight
 */
record Candidate(Mixture proposal, Trial trial, List<Rehearsal> rehearsals) {
    /** A proposal as efficient as this is not worth more fitting. */
    private static final double GOOD = 0.35;

    private static final int RUNS = 8;
    private static final int PARTICLES = 96;

    static Candidate test(PilotJobs jobs, Mixture proposal) {
        Trial trial = Trial.of(jobs, proposal);
        boolean enough = trial.population().effectiveSize()
                >= Math.min(300, 60 + 10 * jobs.model().dimension());
        return new Candidate(proposal, trial, enough ? List.of() : rehearse(jobs, proposal));
    }

    static List<Rehearsal> rehearse(PilotJobs jobs, Mixture reference) {
        return jobs.run(
                "rehearsal",
                RUNS,
                Rehearsal.CODEC,
                (model, index, random) -> Rehearsal.fromFitted(model, reference, PARTICLES, random));
    }

    boolean isAnnealed() {
        return !rehearsals.isEmpty();
    }

    boolean isEfficient() {
        return trial.passes(GOOD);
    }

    Estimate estimate() {
        return isAnnealed() ? Estimate.of(rehearsals) : trial.estimate();
    }

    /** Returns roughly the variance of the log weights, however it was measured. */
    double difficulty() {
        return isAnnealed()
                ? rehearsals.stream()
                        .mapToDouble(run -> run.variance()
                                * PARTICLES
                                * run.schedule().stages().size())
                        .average()
                        .orElseThrow()
                : -Math.log(trial.efficiency());
    }

    /** Returns its best picture of the target. */
    Population population() {
        if (!isAnnealed()) {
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
