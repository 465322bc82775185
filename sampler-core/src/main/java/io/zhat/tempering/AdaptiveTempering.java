package io.zhat.tempering;

import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.slice.Ensemble;
import io.zhat.slice.Walker;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A ladder that spaced its temperatures in rounds of doubling length. It serves to search and to fix a plan.
 *
 * @param logZ its last round's estimate
 * @param variance of that, from its spread within the round
 * @param draws of the target, in its last round
 */
public record AdaptiveTempering(LadderPlan plan, double logZ, double variance, Population draws)
        implements Serializable {
    public static final Codec<AdaptiveTempering> CODEC = new Codec<>(
            (run, out) -> {
                run.plan.write(out);
                out.writeDouble(run.logZ);
                out.writeDouble(run.variance);
                run.draws.write(out);
            },
            in -> new AdaptiveTempering(LadderPlan.read(in), in.readDouble(), in.readDouble(), Population.read(in)));

    /** The rounds that respace the temperatures. The last gives each rejection rate to about 0.04. */
    private static final int[] SCANS = {64, 128};

    /** A rate this near 1 is a bottleneck that no length would pass, so the count of round trips is left to tell. */
    private static final double GREATEST_REJECTION = 0.95;

    /** Absent if annealing from either reference does not reach the target. */
    public static Optional<AdaptiveTempering> run(Model model, Reference wide, Reference fit, RandomStream random) {
        return Leg.anneal(model, wide, false, random)
                .flatMap(prior -> Leg.anneal(model, fit, !fit.equals(wide), random)
                        .flatMap(fitted -> tune(model, new Ladder(model, prior, fitted), random)));
    }

    private static Optional<AdaptiveTempering> tune(Model model, Ladder first, RandomStream random) {
        Ladder ladder = first;
        for (int scans : SCANS) {
            if (!ladder.start(random)) {
                return Optional.empty();
            }
            ladder.run(scans, random, walker -> {});
            ladder = new Ladder(model, respaced(ladder.prior), respaced(ladder.fitted));
        }
        if (!ladder.start(random)) {
            return Optional.empty();
        }
        List<Walker> draws = new ArrayList<>();
        Ladder.Measures measures =
                ladder.measure(Ensemble.tuningSize(model.dimension()), random, walker -> draws.add(walker.copy()));
        int scans = Math.max(TemperingSampler.DRAWS, Math.max(roundTrip(ladder.prior), roundTrip(ladder.fitted)));
        LadderPlan plan = new LadderPlan(
                ladder.prior.leg, ladder.fitted.leg, scans, ladder.prior.evaluations() + ladder.fitted.evaluations());
        return Optional.of(
                        new AdaptiveTempering(plan, measures.logZ(), measures.variance(), Ensemble.population(draws)))
                .filter(run -> Double.isFinite(run.variance));
    }

    private static Leg respaced(LegChains chains) {
        return chains.leg.respaced(chains.rejectionRates());
    }

    /** Returns the scans in which each walker would go to the target and back if moves were fresh draws. */
    private static int roundTrip(LegChains chains) {
        double odds = Arrays.stream(chains.rejectionRates())
                .map(rate -> Math.min(GREATEST_REJECTION, rate))
                .map(rate -> rate / (1 - rate))
                .sum();
        return (int) (2 * (chains.leg.size() + 1) * (1 + odds));
    }
}
