package io.zhat.evidence;

import io.zhat.draws.DrawSource;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.tempering.AdaptiveTempering;
import io.zhat.tempering.LadderPlan;
import io.zhat.tempering.TemperingSampler;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Parallel tempering, whose unit is a ladder of chains.
 *
 * @param variance a guess at that of one ladder's log Z
 */
record TemperingEstimator(LadderPlan plan, double variance) implements Estimator {
    /** Two standard errors from the spread of so many ladders cover 94.6%. */
    private static final int FEWEST_LADDERS = 32;

    /** A ladder is long enough for one round trip of each chain. A quarter as many mean that the prior's draws get stuck. */
    private static final double LEAST_ROUND_TRIPS_PER_CHAIN = 0.25;

    /**
     * Tunes ladders, and again with a new fit if the leg from the prior has found mass that the first one lacks.
     *
     * @param fitted the pilot's fit, or {@code wide} if it has none
     */
    static Optional<Tuned> tune(PilotJobs jobs, Reference wide, Reference fitted, double effort) {
        return tuneWith(jobs, wide, fitted, effort)
                .map(first -> first.refit(wide, fitted)
                        .flatMap(fit -> tuneWith(jobs, wide, fit, 1))
                        .map(second -> new Tuned(
                                second.estimator(),
                                second.estimate(),
                                second.draws(),
                                first.reason() + " Its reference was then fitted to its draws. " + second.reason()))
                        .orElse(first));
    }

    private static Optional<Tuned> tuneWith(PilotJobs jobs, Reference wide, Reference fit, double effort) {
        List<AdaptiveTempering> runs = jobs.run(
                "parallel tempering",
                Tuned.runs(effort),
                AdaptiveTempering.CODEC,
                (model, index, random) -> AdaptiveTempering.run(model, wide, fit, random));
        if (runs.isEmpty()) {
            return Optional.empty();
        }
        LadderPlan plan = Collections.max(
                runs.stream().map(AdaptiveTempering::plan).toList(), Comparator.comparingInt(LadderPlan::scans));
        double variance =
                runs.stream().mapToDouble(AdaptiveTempering::variance).average().orElseThrow();
        LogZ estimate =
                Tuned.mean(runs.stream().mapToDouble(AdaptiveTempering::logZ).toArray(), variance);
        return Optional.of(new Tuned(
                new TemperingEstimator(plan, variance * runs.get(0).draws().size() / plan.scans()),
                estimate,
                Population.union(runs.stream().map(AdaptiveTempering::draws).toList()),
                "Parallel tempering gave log Z = " + estimate.describe() + ", with " + plan.size()
                        + " temperatures from the prior."));
    }

    @Override
    public EvidenceMethod method() {
        return EvidenceMethod.TEMPERING;
    }

    @Override
    public Units units() {
        return new Units(variance, FEWEST_LADDERS, 20, plan.evaluations(), plan.overheadNanos());
    }

    @Override
    public Tally run(Model model, long count, RandomStream random) {
        TemperingSampler sampler = new TemperingSampler(model, plan);
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (long unit = 0; unit < count; unit++) {
            weights.add(sampler.next(random));
        }
        return new Tally(weights.finish(), LogWeights.NONE, List.of((double) sampler.roundTrips()), sampler.work());
    }

    @Override
    public List<Warning> warnings(Tally tally) {
        double each = tally.sums().isEmpty() ? Double.NaN : tally.sums().get(0) / tally.units();
        if (!(each < LEAST_ROUND_TRIPS_PER_CHAIN * plan.size())) {
            return List.of();
        }
        String message = String.format(
                Locale.ROOT,
                "A ladder of %d temperatures made only %.1f round trips between the prior and the posterior, so the"
                        + " modes may be out of proportion. A phase transition does that: try --method nested.",
                plan.size(),
                each);
        return List.of(new Warning("few_round_trips", message, true));
    }

    @Override
    public DrawSource draws() {
        return new DrawSource(model -> new TemperingSampler(model, plan), TemperingSampler.DRAWS, plan.evaluations());
    }

    @Override
    public List<Double> temperatures() {
        return plan.temperatures();
    }

    @Override
    public void write(StateWriter out) {
        plan.write(out);
        out.writeDouble(variance);
    }

    static TemperingEstimator read(StateReader in) {
        return new TemperingEstimator(LadderPlan.read(in), in.readDouble());
    }
}
