package io.zhat.evidence;

import io.zhat.importance.Frontier;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Neck;
import io.zhat.importance.Population;
import io.zhat.model.Density;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A proposal that was refitted to its own weighted draws, over and over, until that stopped helping.
 *
 * @param last the outcome
 * @param refits how many times it was refitted
 * @param settled false if the last draws still found more mass than those before
 */
record Adaptation(Candidate last, int refits, boolean settled) {
    private static final int MAX_REFITS = 12;

    /** Each refit reaches further down the neck of a funnel, whose mass no trial shows until it is reached. */
    private static final int FUNNEL_REFITS = 3;

    /** This much of a proposal's mass is spread evenly over its components, in case their shares are wrong. */
    private static final double EVEN = 0.1;

    private static final int PROBES_AT_ONCE = 6;

    /** Starts from a first fit. {@code anchors} stay in every proposal, so that no refit can drop a known mode. */
    static Adaptation run(PilotJobs jobs, Mixture first, Optional<Mixture> anchors, Probes probes) {
        UnaryOperator<Mixture> guarded =
                fit -> anchors.map(modes -> fit.with(modes, EVEN)).orElse(fit).levelled(EVEN);
        Candidate current = Candidate.test(jobs, guarded.apply(first));
        Mixture fit = first;
        Mixture extended = first;
        Probes missed = probes;
        List<double[]> frontier = List.of();
        boolean rising = false;
        int idle = 0;
        int refits = 0;
        while (refits < MAX_REFITS
                && !jobs.wasCutShort()
                && current.population().size() > 0) {
            Population population = current.population();
            fit = MixtureFit.improve(smallestCover(List.of(fit, extended), current.proposal(), population), population);
            extended = Neck.added(Frontier.added(fit, frontier), population);
            Candidate next = Candidate.test(jobs, guarded.apply(extended));
            if (jobs.wasCutShort()) {
                break;
            }
            refits++;
            rising = next.estimate().exceeds(current.estimate());
            boolean wasExtended = !frontier.isEmpty();
            // A probe that some proposal covered has had its chance: if mass is there, later fits keep it.
            missed = missed.missedBy(next.proposal(), next.estimate().logZ());
            frontier = next.isAnnealed()
                    ? List.of()
                    : Stream.concat(Frontier.outliers(next.population()).stream(), missed.some(PROBES_AT_ONCE).stream())
                            .toList();
            idle = rising || next.isEfficient() || next.difficulty() < 0.7 * current.difficulty() ? 0 : idle + 1;
            current = next;
            boolean good = next.isEfficient() && frontier.isEmpty() && !wasExtended;
            boolean stalled = idle >= (next.isAnnealed() ? 1 : 3);
            if (!rising && (good || stalled) && (refits >= FUNNEL_REFITS || !fit.hasFunnel())) {
                break;
            }
        }
        return new Adaptation(current, refits, !rising);
    }

    /** Returns the first of {@code parts} that reaches all the weighted points that {@code whole} does, or else that. */
    private static Mixture smallestCover(List<Mixture> parts, Mixture whole, Population population) {
        Density all = whole.newFittedSampler();
        for (Mixture part : parts) {
            Density own = part.newFittedSampler();
            if (part.size() == whole.size()
                    || population.mean(point -> all.logDensity(point) > own.logDensity(point) + 2 ? 1 : 0) < 0.002) {
                return part;
            }
        }
        return whole;
    }
}
