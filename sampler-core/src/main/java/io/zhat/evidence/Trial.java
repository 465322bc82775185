package io.zhat.evidence;

import io.zhat.importance.FittedProposal;
import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Population;
import io.zhat.importance.Proposal;
import io.zhat.importance.Reference;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Importance draws that test a proposal, and can refit it.
 *
 * @param weights their weights
 * @param population those that have weight
 */
record Trial(LogWeights weights, Population population) implements Serializable {
    /** Enough for k-hat, and to fit a few dozen components. Above 100 coordinates a quarter as many bound the memory. */
    private static final int DRAWS = 4096;

    private static final int FEWEST_TASKS = 4;
    private static final int MOST_TASKS = 64;

    private static final Codec<Trial> CODEC = new Codec<>(
            (trial, out) -> {
                trial.weights.write(out);
                trial.population.write(out);
            },
            in -> new Trial(LogWeights.read(in), Population.read(in)));

    /** The prior's share of an importance proposal. It bounds every weight by the largest likelihood over this. */
    private static final double PRIOR_SHARE = 0.02;

    /** Deep in a funnel the data say little, and the prior is the best proposal there is. */
    private static final double PRIOR_SHARE_IN_FUNNEL = 0.1;

    static Reference defended(Model model, Reference fitted) {
        return model.prior().isPresent()
                ? fitted.withPriorShare(fitted.hasFunnel() ? PRIOR_SHARE_IN_FUNNEL : PRIOR_SHARE)
                : fitted;
    }

    static Trial of(PilotJobs jobs, Reference fitted) {
        return of(jobs, defended(jobs.model(), fitted), jobs.model().dimension() <= 100 ? DRAWS : DRAWS / 4);
    }

    static double nanosEach(Model model, FittedProposal proposal) {
        return (1 + proposal.evaluations()) * Costs.evaluation(model) + 2 * proposal.cost();
    }

    static Trial of(PilotJobs jobs, FittedProposal proposal, int all) {
        int tasks =
                Integer.highestOneBit(Costs.tasks(all * nanosEach(jobs.model(), proposal), FEWEST_TASKS, MOST_TASKS));
        int draws = all / tasks;
        List<Trial> parts = jobs.run(
                "trial", tasks, CODEC, (model, index, random) -> Optional.of(draw(model, proposal, draws, random)));
        return new Trial(
                parts.stream().map(Trial::weights).reduce(LogWeights.NONE, LogWeights::plus),
                Population.union(
                        parts.stream().map(Trial::population).toList(),
                        LogSpace.shares(parts.stream()
                                .mapToDouble(part -> part.weights().sums().logSum())
                                .toArray())));
    }

    LogZ estimate() {
        return LogZ.of(weights.sums());
    }

    /** Returns the share of the draws that count. */
    double efficiency() {
        return 1 / (1 + weights.sums().relativeVariance());
    }

    boolean passes(double leastEfficiency) {
        return efficiency() >= leastEfficiency && !weights.hasHeavyTail();
    }

    String describe() {
        return EvidenceWarnings.text(
                "%.1f%% of %d trial draws were effective, with k-hat %.2f",
                100 * efficiency(), weights.sums().count(), weights.paretoShape());
    }

    private static Trial draw(Model model, Proposal proposal, int draws, RandomStream random) {
        Proposal.Sampler sampler = proposal.newSampler(model);
        Density density = model.newDensity();
        double[][] points = new double[draws][model.dimension()];
        double[][] gradients = new double[draws][model.hasGradient() ? model.dimension() : 0];
        double[] logProposals = new double[draws];
        for (int i = 0; i < draws; i++) {
            sampler.draw(random, points[i]);
            logProposals[i] = sampler.logDensity(points[i]);
        }
        double[] logWeights = new double[draws];
        if (model.hasGradient()) {
            Arrays.setAll(
                    logWeights,
                    i -> Double.isFinite(logProposals[i])
                            ? density.logDensity(points[i], gradients[i])
                            : LogSpace.ZERO);
        } else {
            density.logDensities(i -> Double.isFinite(logProposals[i]) ? points[i] : null, logWeights);
        }
        Arrays.setAll(
                logWeights, i -> Double.isFinite(logProposals[i]) ? logWeights[i] - logProposals[i] : LogSpace.ZERO);
        return new Trial(LogWeights.of(logWeights), new Population(points, gradients, LogSpace.shares(logWeights)));
    }
}
