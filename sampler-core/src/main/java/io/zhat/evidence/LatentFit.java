package io.zhat.evidence;

import io.zhat.importance.ConditionalNormal;
import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.IncrementalMixture;
import io.zhat.importance.LatentNormal;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.pilot.PilotJobs;
import java.util.List;
import java.util.Optional;

/**
 * A {@link ConditionalNormal} proposal whose marginal was refitted to its own weighted draws.
 *
 * @param trial its last draws
 */
record LatentFit(ConditionalNormal proposal, Trial trial) {
    /** Beyond this the outer coordinates are as hard to fit as the whole was. */
    private static final int MOST_OUTER = 48;

    /** Beyond this one factorisation takes ten milliseconds. */
    private static final int MOST_LATENT = 512;

    private static final int MOST_REFITS = 5;

    /** Few coordinates need fewer draws than a trial of the whole, and each is expensive. */
    private static final int DRAWS_PER_OUTER = 256;

    private static final int FEWEST_DRAWS = 1024;
    private static final int MOST_DRAWS = 4096;

    /** Returns the fit, if the model has latent normal coordinates and the trials would cost less than {@code worthNanos}. */
    static Optional<LatentFit> of(PilotJobs jobs, Population posterior, double worthNanos) {
        Model model = jobs.model();
        if (!model.hasGradient()
                || model.dimension() > MOST_LATENT + MOST_OUTER
                || posterior.effectiveSize() < 2
                || jobs.wasCutShort()) {
            return Optional.empty();
        }
        return jobs.runOne(
                        "latent normals",
                        LatentNormal.CODEC,
                        (own, index, random) -> LatentNormal.find(own, posterior, random))
                .filter(split -> split.outer().size() <= MOST_OUTER)
                .flatMap(split -> {
                    Population outer = posterior.marginal(split.outer()).withoutGradients();
                    return jobs.runOne("first fit", Mixture.CODEC, (own, index, random) -> MixtureFit.of(outer))
                            .map(first -> new ConditionalNormal(split, Reference.of(first)));
                })
                .filter(first -> isAffordable(jobs, first, worthNanos))
                .map(first -> adapted(jobs, first));
    }

    private static boolean isAffordable(PilotJobs jobs, ConditionalNormal proposal, double worthNanos) {
        double draws = MOST_REFITS * (double) draws(proposal);
        return draws * proposal.evaluations() < (double) jobs.allowance(1)
                && draws * Trial.nanosEach(jobs.model(), proposal) < worthNanos;
    }

    private static LatentFit adapted(PilotJobs jobs, ConditionalNormal first) {
        CoordinateBlock outer = first.split().outer();
        Refit fit = Refit.starting(first.marginal(), Optional.empty());
        LatentFit current = new LatentFit(first, Trial.of(jobs, first, draws(first)));
        for (int refit = 0; refit < MOST_REFITS && current.trial.population().size() > 0; refit++) {
            Population points = current.trial.population().marginal(outer).withoutGradients();
            List<double[]> outliers = IncrementalMixture.outliers(points);
            if (outliers.isEmpty() && current.trial.passes(Thresholds.GOOD_EFFICIENCY)) {
                break;
            }
            fit = fit.next(jobs, points, outliers);
            ConditionalNormal next = new ConditionalNormal(first.split(), fit.proposal());
            current = new LatentFit(next, Trial.of(jobs, next, draws(next)));
        }
        return current;
    }

    private static int draws(ConditionalNormal proposal) {
        return Math.max(
                FEWEST_DRAWS,
                Math.min(MOST_DRAWS, DRAWS_PER_OUTER * proposal.split().outer().size()));
    }
}
