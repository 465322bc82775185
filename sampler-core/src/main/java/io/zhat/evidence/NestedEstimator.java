package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.draws.DrawSource;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.nested.AdaptiveNested;
import io.zhat.nested.Contours;
import io.zhat.nested.NestedSampler;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Nested sampling, whose unit is a run with so many live points.
 *
 * @param variance a guess at that of log Z from one run, times the number of its live points
 */
record NestedEstimator(Contours contours, double variance) implements Estimator {
    /** Moves that mix well add about half to the variance that fresh draws within each contour would give. */
    private static final double IMPERFECT_MIXING = 1.5;

    /** Runs on the fixed contours, which measure the real variance to about a half. */
    private static final int TRIAL_RUNS = 8;

    /** The variance of one run's log Z. With more, its weights are so skewed that their spread understates the error. */
    private static final double RUN_VARIANCE = 0.08;

    /** With fewer, a light mode would often have no live point at all. */
    private static final int FEWEST_LIVE_POINTS = 128;

    /** Two standard errors from the spread of so many runs cover 94.6%. */
    private static final int FEWEST_RUNS = 32;

    /** Runs need no fit if those from the prior reach the default target in half a minute of one core. */
    private static final double PRIOR_NANOS = 3e10;

    private static final double USUAL_SE = 0.02;

    /** The prior's share of a fitted reference, which bounds the ratio of the target to it. */
    private static final double PRIOR_SHARE = 0.1;

    /**
     * Searches from {@code wide}, and starts the estimate there too if that suits. Otherwise a fit stands as the prior
     * and the target over it as the likelihood, which leaves Z as it is and needs far fewer contours.
     *
     * @param fitted the pilot's fit, or {@code wide} if it has none
     */
    static Optional<Tuned> tune(PilotJobs jobs, Reference wide, Reference fitted, double effort) {
        Optional<Tuned> search = search(jobs, wide, effort)
                .map(tuned -> suitsThePrior(tuned.estimator(), jobs, wide, fitted) ? tried(jobs, tuned) : tuned);
        if (search.filter(tuned -> suitsThePrior(tuned.estimator(), jobs, wide, fitted))
                .isPresent()) {
            return search;
        }
        Reference fit = search.flatMap(tuned -> tuned.refit(wide, fitted)).orElse(fitted);
        if (fit.equals(wide)) {
            return search;
        }
        return adapt(jobs, fit.withPriorShare(wide.priorShare() * PRIOR_SHARE), false, 1)
                .map(tuned -> search.map(first -> new Tuned(
                                tuned.estimator(),
                                first.estimate(),
                                first.draws(),
                                first.reason() + " " + tuned.reason()))
                        .orElse(tuned))
                .or(() -> search);
    }

    /** Makes adaptive runs from {@code wide} to the top of the likelihood. */
    static Optional<Tuned> search(PilotJobs jobs, Reference wide, double effort) {
        return adapt(jobs, wide, true, effort);
    }

    /** Plans by the run that had to go deepest. */
    private static Optional<Tuned> adapt(PilotJobs jobs, Reference reference, boolean searches, double effort) {
        List<AdaptiveNested> runs = jobs.run(
                "nested sampling",
                Tuned.runs(effort),
                AdaptiveNested.CODEC,
                (model, index, random) -> AdaptiveNested.run(model, reference, searches, random));
        if (runs.isEmpty()) {
            return Optional.empty();
        }
        AdaptiveNested deepest = Collections.max(
                runs, Comparator.comparingInt(run -> run.contours().size()));
        Contours contours = deepest.contours();
        double variance = IMPERFECT_MIXING * contours.variance();
        LogZ estimate = Tuned.mean(
                runs.stream().mapToDouble(AdaptiveNested::logZ).toArray(),
                variance / deepest.draws().size());
        return Optional.of(new Tuned(
                new NestedEstimator(contours, variance),
                estimate,
                Population.union(runs.stream().map(AdaptiveNested::draws).toList()),
                "Nested sampling from " + (searches ? "the prior" : "a fit") + " gave log Z = " + estimate.describe()
                        + " in " + contours.size() + " contours."));
    }

    /** Measures the variance, which is far above the guess where a mode holds few of the live points on the way. */
    private static Tuned tried(PilotJobs jobs, Tuned tuned) {
        NestedEstimator guess = (NestedEstimator) tuned.estimator();
        List<Tally> trials = jobs.run(
                "nested trial",
                TRIAL_RUNS,
                Tally.CODEC,
                (model, index, random) -> Optional.of(guess.run(model, 1, random)));
        double[] logZs =
                trials.stream().mapToDouble(trial -> trial.estimate().logZ()).toArray();
        double measured = Samples.variance(logZs) * guess.livePoints();
        return logZs.length > 1 && measured > guess.variance
                ? new Tuned(
                        new NestedEstimator(guess.contours, measured), tuned.estimate(), tuned.draws(), tuned.reason())
                : tuned;
    }

    /**
     * A narrow mode can hold so little of a contour that most runs from the prior lose it. Their spread then hides the
     * loss, so a fit with several components is the better start.
     */
    private static boolean suitsThePrior(Estimator estimator, PilotJobs jobs, Reference wide, Reference fitted) {
        return estimator.units().evaluations() <= jobs.allowance(FEWEST_RUNS)
                && (fitted.equals(wide)
                        || (fitted.size() == fitted.factors().size()
                                && estimator.nanosTo(USUAL_SE, jobs.model()) <= PRIOR_NANOS));
    }

    @Override
    public EvidenceMethod method() {
        return EvidenceMethod.NESTED;
    }

    @Override
    public Units units() {
        return new Units(variance / livePoints(), FEWEST_RUNS, 20, evaluations(), contours.overheadNanos());
    }

    @Override
    public Tally run(Model model, long count, RandomStream random) {
        NestedSampler sampler = new NestedSampler(model, contours, livePoints());
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (long unit = 0; unit < count; unit++) {
            weights.add(sampler.next(random));
        }
        return Tally.of(weights.finish(), sampler.work());
    }

    @Override
    public DrawSource draws() {
        return new DrawSource(model -> new NestedSampler(model, contours, livePoints()), livePoints(), evaluations());
    }

    @Override
    public void write(StateWriter out) {
        contours.write(out);
        out.writeDouble(variance);
    }

    static NestedEstimator read(StateReader in) {
        return new NestedEstimator(Contours.read(in), in.readDouble());
    }

    private int livePoints() {
        return (int) Math.max(FEWEST_LIVE_POINTS, variance / RUN_VARIANCE);
    }

    private long evaluations() {
        return Math.round(livePoints() * contours.evaluations());
    }
}
