package io.zhat.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.importance.Component;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Reference;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.pilot.Deadline;
import io.zhat.pilot.PilotJobs;
import io.zhat.pilot.PilotMemory;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.ThreadRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No model here has a gradient. Estimates must be within four standard errors of a closed form. */
class TemperingAndNestedTest {
    private static final int UNITS = 32;

    private interface Likelihood extends ToDoubleFunction<double[]>, Serializable {}

    @ParameterizedTest
    @EnumSource(names = {"TEMPERING", "NESTED"})
    void aWholeRunIsReliable(EvidenceMethod method) {
        KnownIntegral model = KnownIntegral.twoModes(2, 0.3, 4, 0.5).withoutGradient();
        EvidenceResult result = EvidenceRun.estimate(
                new ThreadRunner(2).with(model),
                EvidenceSettings.of(1).withMethod(method).withTargetSe(0.05));
        assertThat(result.method()).isEqualTo(method);
        assertThat(result.warnings()).isEmpty();
        assertThat(result.logZ()).isCloseTo(model.logZ(), within(4 * result.se()));
    }

    @ParameterizedTest
    @EnumSource(names = {"TEMPERING", "NESTED"})
    void aModeThatTheFitLacksIsFoundAndDrawnInProportion(EvidenceMethod method) {
        Model model = cube(
                2, x -> LogSpace.add(Math.log(0.3) + logNormal(x, -0.5, 0.05), Math.log(0.7) + logNormal(x, 0.5, 0.1)));
        Reference oneMode =
                Reference.of(Mixture.of(Component.diagonal(new double[] {1.1, 1.1}, new double[] {0.27, 0.27})));
        Estimator estimator = tune(method, model, oneMode);
        assertRight(estimator, model, -Math.log(4));

        WeightedSampler sampler = estimator.draws().sampler().newSampler(model);
        RandomStream random = RandomStream.of(3, "test", 0);
        double[][] masses = new double[UNITS][2];
        for (double[] mass : masses) {
            sampler.nextGroup(random, (x, logDensity, logWeight) -> mass[x[0] < 0 ? 0 : 1] += 4 * Math.exp(logWeight));
        }
        for (int mode = 0; mode < 2; mode++) {
            int column = mode;
            double expected = mode == 0 ? 0.3 : 0.7;
            double[] errors = Arrays.stream(masses)
                    .mapToDouble(mass -> mass[column] - expected)
                    .toArray();
            double se = Math.sqrt(Simd.dot(errors, errors)) / UNITS;
            assertThat(se).isLessThan(0.04);
            assertThat(Arrays.stream(errors).sum() / UNITS).isCloseTo(0, within(4 * se));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TEMPERING", "NESTED"})
    void theSupportMayBeASmallPartOfThePrior(EvidenceMethod method) {
        Model model = cube(2, x -> x[0] > 0.6 && x[1] > 0.6 ? 5 * (x[0] - 0.6) : LogSpace.ZERO);
        assertRight(tune(method, model, Reference.PRIOR), model, Math.log(0.2 * Math.expm1(2) / 10));
    }

    /** Tier k is a square of a tenth of the area of the one below, and e^3 times as high. */
    @ParameterizedTest
    @EnumSource(names = {"TEMPERING", "NESTED"})
    void aLikelihoodMayBeAllPlateaus(EvidenceMethod method) {
        Model model =
                cube(2, x -> 3 * Math.min(3, Math.floor(-2 * Math.log10(Math.max(Math.abs(x[0]), Math.abs(x[1]))))));
        double z = IntStream.rangeClosed(0, 3)
                .mapToDouble(k -> Math.exp(3 * k) * Math.pow(0.1, k) * (k < 3 ? 0.9 : 1))
                .sum();
        assertRight(tune(method, model, Reference.PRIOR), model, Math.log(z));
    }

    /** Half way in, the narrow mode has one part in 60,000 of a contour, so runs from the prior lose it. */
    @Test
    void nestedSamplingKeepsANarrowModeThatTheFitHas() {
        Model model = cube(3, x -> LogSpace.add(logNormal(x, -0.5, 0.0025), logNormal(x, 0.5, 0.1)));
        Mixture both = Mixture.of(
                List.of(
                        Component.diagonal(new double[] {-1.1, -1.1, -1.1}, new double[] {0.007, 0.007, 0.007}),
                        Component.diagonal(new double[] {1.1, 1.1, 1.1}, new double[] {0.27, 0.27, 0.27})),
                new double[] {1, 1});
        assertRight(tune(EvidenceMethod.NESTED, model, Reference.of(both)), model, Math.log(2.0 / 8));
    }

    @Test
    void nestedSamplingPassesAPhaseTransition() {
        Tuned search =
                NestedEstimator.search(jobs(spike(100)), Reference.PRIOR, 1).orElseThrow();
        assertThat(search.estimate().se()).isLessThan(0.5);
        assertThat(search.estimate().logZ())
                .isCloseTo(
                        Math.log(101) - 6 * Math.log(2),
                        within(4 * search.estimate().se()));
    }

    @Test
    void temperingThatCannotPassAPhaseTransitionSaysSo() {
        Model model = spike(1e6);
        double[] widths = new double[6];
        Arrays.fill(widths, 0.004);
        Reference onSpike = Reference.of(Mixture.of(Component.diagonal(new double[6], widths)));
        Estimator estimator = tune(EvidenceMethod.TEMPERING, model, onSpike);
        assertThat(estimator.warnings(estimator.run(model, 2, RandomStream.of(2, "test", 0))))
                .extracting(Warning::code)
                .containsExactly("few_round_trips");
    }

    private static Model spike(double mass) {
        return cube(6, x -> LogSpace.add(logNormal(x, 0, 0.1), Math.log(mass) + logNormal(x, 0, 0.002)));
    }

    /** The estimator is written and read first, as a checkpoint would. */
    private static void assertRight(Estimator estimator, Model model, double logZ) {
        StateWriter out = new StateWriter();
        estimator.write(out);
        Estimator restored = Estimator.read(estimator.method(), new StateReader(out.toBytes()));
        assertThat(restored.run(model, 1, RandomStream.of(1, "test", 0)).estimate())
                .isEqualTo(
                        estimator.run(model, 1, RandomStream.of(1, "test", 0)).estimate());
        Tally tally = restored.run(model, UNITS, RandomStream.of(2, "test", 0));
        assertThat(restored.warnings(tally)).isEmpty();
        assertThat(tally.estimate().se()).isLessThan(0.08);
        assertThat(tally.estimate().logZ())
                .isCloseTo(logZ, within(4 * tally.estimate().se()));
    }

    private static Estimator tune(EvidenceMethod method, Model model, Reference fitted) {
        return (method == EvidenceMethod.NESTED
                        ? NestedEstimator.tune(jobs(model), Reference.PRIOR, fitted, 1)
                        : TemperingEstimator.tune(jobs(model), Reference.PRIOR, fitted, 1))
                .orElseThrow()
                .estimator();
    }

    private static PilotJobs jobs(Model model) {
        return new PilotJobs(
                new ThreadRunner(2).with(model),
                1,
                Work.NONE,
                100_000_000,
                Deadline.after(Double.POSITIVE_INFINITY),
                PilotMemory.NONE);
    }

    /** Returns a model whose prior is uniform between -1 and 1. */
    private static Model cube(int dimension, Likelihood likelihood) {
        return Model.builder()
                .vector("x", dimension, Bounds.between(-1, 1))
                .prior(
                        p -> -dimension * Math.log(2),
                        (random, draw) ->
                                IntStream.range(0, dimension).forEach(i -> draw.set("x", i, random.nextDouble(-1, 1))))
                .logDensity(p -> likelihood.applyAsDouble(p.vector("x")))
                .build();
    }

    private static double logNormal(double[] x, double mean, double sd) {
        double sum = -x.length * Math.log(sd * Math.sqrt(2 * Math.PI));
        for (double value : x) {
            sum -= 0.5 * (value - mean) * (value - mean) / (sd * sd);
        }
        return sum;
    }
}
