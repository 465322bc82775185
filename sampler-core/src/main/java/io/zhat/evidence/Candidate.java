package io.zhat.evidence;

import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.simd.PortableMath;
import io.zhat.smc.AdaptiveSmc;
import java.util.List;

/**
 * A proposal, and how it fared.
 *
 * @param proposal its fitted part
 * @param trial importance draws from it
 * @param adaptiveRuns annealing runs from it, made only where too few of those draws have weight
 */
record Candidate(Reference proposal, Trial trial, List<AdaptiveSmc> adaptiveRuns) {
    /** Enough particles in all to refit to, in runs of 96 or, so that a cluster can share them, of 32 if they are expensive. */
    private static final int PARTICLES = 768;

    private static final int FEWEST_RUNS = 8;
    private static final int MOST_RUNS = 24;

    /** A refit wants about ten effective draws for each coordinate. From 300 on, gradients make up for the rest. */
    private static final int MOST_DRAWS_NEEDED = 300;

    static Candidate test(PilotJobs jobs, Reference proposal) {
        Trial trial = Trial.of(jobs, proposal);
        int widest =
                proposal.blocks().stream().mapToInt(CoordinateBlock::size).max().orElseThrow();
        boolean enough = trial.population().effectiveSize() >= Math.min(MOST_DRAWS_NEEDED, 60 + 10 * widest);
        return new Candidate(proposal, trial, enough ? List.of() : anneal(jobs, proposal));
    }

    static List<AdaptiveSmc> anneal(PilotJobs jobs, Reference reference) {
        int runs = Costs.isExpensive(jobs.model()) ? MOST_RUNS : FEWEST_RUNS;
        return jobs.run(
                "annealing from the proposal",
                runs,
                AdaptiveSmc.CODEC,
                (model, index, random) -> AdaptiveSmc.fromFitted(model, reference, PARTICLES / runs, random));
    }

    boolean isAnnealed() {
        return !adaptiveRuns.isEmpty();
    }

    boolean isEfficient() {
        return trial.passes(Thresholds.GOOD_EFFICIENCY);
    }

    LogZ estimate() {
        return isAnnealed() ? LogZ.of(adaptiveRuns) : trial.estimate();
    }

    /** Returns roughly the variance of the log weights, however it was measured. */
    double difficulty() {
        return isAnnealed()
                ? adaptiveRuns.stream()
                        .mapToDouble(run -> run.variance()
                                * run.population().size()
                                * run.schedule().stages().size())
                        .average()
                        .orElseThrow()
                : -PortableMath.log(trial.efficiency());
    }

    /** Returns its best picture of the target. */
    Population population() {
        if (!isAnnealed()) {
            return trial.population();
        }
        // A run that found more mass counts for more, but not for so much that it leaves too few points.
        double spread = adaptiveRuns.size() < 2 ? 1 : Math.max(1, 2 * estimate().se() * Math.sqrt(adaptiveRuns.size()));
        return Population.union(
                adaptiveRuns.stream().map(AdaptiveSmc::population).toList(),
                LogSpace.shares(adaptiveRuns.stream()
                        .mapToDouble(run -> run.logZ() / spread)
                        .toArray()));
    }
}
