package io.zhat.evidence;

import io.zhat.importance.FittedProposal;
import io.zhat.importance.IncrementalMixture;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Reference;
import io.zhat.pilot.PilotJobs;
import io.zhat.simd.PortableMath;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A proposal that was refitted to its own weighted draws, over and over, until that stopped helping.
 *
 * @param last the outcome
 * @param refits how many times it was refitted
 * @param settled false if the last draws still found more mass than those before
 * @param uncovered the points of chains or annealing that none of the proposals covered
 * @param reached how many such points there were in all
 */
record Adaptation(Candidate last, int refits, boolean settled, Coverage uncovered, int reached) {

    /** A fit that still finds more after so many is following mass without end. */
    private static final int MAX_REFITS = 12;

    /** Each refit reaches further down the neck of a funnel, whose mass no trial shows until it is reached. */
    private static final int FUNNEL_REFITS = 3;

    /** A refit helps if it cuts the variance of the log weights to this share. Less is within the noise of a trial. */
    private static final double HELPS = 0.7;

    /** So many refits in a row may fail to help. Those that need annealing are expensive, and get one chance. */
    private static final int IDLE_REFITS = 3;

    /** Each gets a component, and more would dilute the proposal. */
    private static final int UNCOVERED_AT_ONCE = 6;

    /** Starts from a first fit. Where {@code laplace} has several modes they stay in every proposal, so that no refit can drop one. */
    static Adaptation run(PilotJobs jobs, Reference first, Optional<Reference> laplace, Coverage reached) {
        Refit fit = Refit.starting(first, laplace);
        Candidate current = Candidate.test(jobs, fit.proposal());
        Coverage missed = reached;
        List<double[]> outliers = List.of();
        boolean rising = false;
        int idle = 0;
        int refits = 0;
        while (refits < MAX_REFITS
                && !jobs.wasCutShort()
                && current.population().size() > 0) {
            fit = fit.next(jobs, current.population(), outliers);
            if (!fit.changed() && current.isAnnealed()) {
                break;
            }
            Candidate next = Candidate.test(jobs, fit.proposal());
            if (jobs.wasCutShort()) {
                break;
            }
            refits++;
            rising = next.estimate().exceeds(current.estimate());
            boolean wasExtended = !outliers.isEmpty();
            // A point that some proposal covered has had its chance: if mass is there, later fits keep it.
            missed = missed.missedBy(jobs, next);
            outliers = next.isAnnealed()
                    ? List.of()
                    : Stream.concat(
                                    IncrementalMixture.outliers(next.population()).stream(),
                                    missed.some(UNCOVERED_AT_ONCE).stream())
                            .toList();
            idle = rising || next.isEfficient() || next.difficulty() < HELPS * current.difficulty() ? 0 : idle + 1;
            current = next;
            boolean good = next.isEfficient() && outliers.isEmpty() && !wasExtended;
            boolean stalled = idle >= (next.isAnnealed() ? 1 : IDLE_REFITS);
            if (!rising && (good || stalled) && (refits >= FUNNEL_REFITS || !fit.hasFunnel())) {
                break;
            }
        }
        return new Adaptation(current, refits, !rising, missed, reached.points().size());
    }

    boolean covers() {
        return uncovered.points().size() <= Thresholds.UNCOVERED_SHARE * reached;
    }

    /**
     * Returns how many draws of {@code proposal} it takes to reach nearly all of the posterior. Draws miss the mass whose
     * weights are above their number (Chatterjee and Diaconis 2018), and points of the posterior show how much that is.
     */
    double drawsToCover(PilotJobs jobs, FittedProposal proposal, Coverage annealed, double logZ) {
        double highest = Math.max(
                quantile(annealed.logRatios(jobs, proposal), annealed.points().size()),
                quantile(uncovered.logRatios(jobs, proposal), reached));
        return Thresholds.DRAWS_AT_THE_EDGE * PortableMath.exp(highest - logZ);
    }

    private static double quantile(double[] descending, int outOf) {
        int rank = (int) (Thresholds.UNCOVERED_SHARE / 2 * outOf);
        return rank < descending.length ? descending[rank] : LogSpace.ZERO;
    }
}
