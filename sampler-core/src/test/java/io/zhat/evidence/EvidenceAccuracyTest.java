package io.zhat.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.WeightedSummariser;
import io.zhat.importance.LogSpace;
import io.zhat.importance.WeightedBatch;
import io.zhat.importance.WeightedDraws;
import io.zhat.linalg.Matrices;
import io.zhat.model.Warning;
import io.zhat.task.TaskRunner;
import io.zhat.task.ThreadRunner;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Estimates against closed forms. Tolerances are four standard errors unless a test says otherwise. */
class EvidenceAccuracyTest {
    static Stream<Arguments> targets() {
        return Stream.of(
                Arguments.of("normal", KnownIntegral.normal(3)),
                Arguments.of("normal in many dimensions", KnownIntegral.normal(150)),
                Arguments.of("heavy tails", KnownIntegral.cauchy(4)),
                Arguments.of("funnel", KnownIntegral.funnel(12, 3.5)),
                Arguments.of("a narrow mode that annealing loses", KnownIntegral.twoModes(16, 0.4, 3, 0.4)),
                Arguments.of("many skewed coordinates", KnownIntegral.skewed(70)),
                Arguments.of(
                        "modes without a gradient",
                        KnownIntegral.twoModes(3, 0.3, 4, 0.5).withoutGradient()),
                Arguments.of(
                        "funnel without a gradient", KnownIntegral.funnel(3, 2).withoutGradient()));
    }

    static Stream<Arguments> infinite() {
        return Stream.of(
                Arguments.of("ridge", KnownIntegral.of(2, Double.POSITIVE_INFINITY, (x, gradient) -> {
                    Arrays.fill(gradient, 1 - x[0] - x[1]);
                    return -0.5 * gradient[0] * gradient[0];
                })),
                Arguments.of("tail of 1 / x", KnownIntegral.of(1, Double.POSITIVE_INFINITY, (x, gradient) -> {
                    gradient[0] = -x[0] / (1 + x[0] * x[0]);
                    return -0.5 * Math.log1p(x[0] * x[0]);
                })),
                Arguments.of("low plateau", KnownIntegral.of(1, Double.POSITIVE_INFINITY, (x, gradient) -> {
                    double logDensity = LogSpace.add(-0.5 * x[0] * x[0], -30);
                    gradient[0] = -x[0] * Math.exp(-0.5 * x[0] * x[0] - logDensity);
                    return logDensity;
                })));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("targets")
    void autoIsRight(String name, KnownIntegral model) {
        assertRight(model, EvidenceMethod.AUTO);
    }

    @ParameterizedTest
    @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
    void everyEstimatorIsRight(EvidenceMethod method) {
        assertThat(assertRight(KnownIntegral.funnel(4, 3), method).method()).isEqualTo(method);
        assertRight(KnownIntegral.twoModes(4, 0.2, 4, 0.3), method);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("infinite")
    void anInfiniteIntegralIsNeverReliable(String name, KnownIntegral model) {
        EvidenceResult result = EvidenceRun.estimate(new ThreadRunner(2).with(model), EvidenceSettings.of(1));
        assertThat(result.reliable()).isFalse();
        assertThat(result.warnings()).extracting(Warning::code).contains("infinite_integral");
    }

    /** The root mean square of 40 standard normals has a standard deviation of 0.11; this allows 3.5 of them. */
    @ParameterizedTest
    @EnumSource(names = {"IMPORTANCE", "BRIDGE", "SMC"})
    void errorBarsAreNeitherShortNorPadded(EvidenceMethod method) {
        KnownIntegral model = KnownIntegral.skewed(2);
        List<EvidenceResult> repeats = EvidenceRun.repeat(
                new ThreadRunner(2).with(model), EvidenceSettings.of(1).withMethod(method), 40);
        assertThat(repeats).extracting(EvidenceResult::logZ).doesNotHaveDuplicates();
        double squares = repeats.stream()
                .mapToDouble(run -> Math.pow((run.logZ() - model.logZ()) / run.se(), 2))
                .sum();
        assertThat(Math.sqrt(squares / repeats.size())).isCloseTo(1, within(0.39));
    }

    @ParameterizedTest
    @EnumSource(names = {"IMPORTANCE", "SMC"})
    void weightedDrawsHaveTheModesInProportion(EvidenceMethod method) {
        KnownIntegral model = KnownIntegral.twoModes(5, 0.3, 3, 0.5);
        TaskRunner runner = new ThreadRunner(2).with(model);
        EvidenceRun run = EvidenceRun.start(model, EvidenceSettings.of(1).withMethod(method));
        run.step(runner);
        WeightedDraws draws = run.draws(10_000);
        List<WeightedBatch> made = runner.run("draws", draws.batches(), draws::batch);
        double[][] logWeights = made.stream().map(WeightedBatch::logWeights).toArray(double[][]::new);
        WeightedSummariser summariser = draws.independent()
                ? WeightedSummariser.ofIndependentDraws(logWeights)
                : WeightedSummariser.ofIndependentReplicates(logWeights);
        Summary first = summariser.summarise(
                "x[1]",
                made.stream()
                        .map(batch -> Matrices.transpose(batch.values())[0])
                        .toArray(double[][]::new));
        double narrow = 0.3 * Math.exp(KnownIntegral.twoModes(5, 1, 3, 0.5).logZ() - model.logZ());
        double mean = -narrow * 3 * 25 / 25.25 + (1 - narrow) * 3 * 25 / 26;
        assertThat(first.mcseMean()).isLessThan(0.05);
        assertThat(first.mean()).isCloseTo(mean, within(4 * first.mcseMean()));
    }

    private static EvidenceResult assertRight(KnownIntegral model, EvidenceMethod method) {
        EvidenceResult result = EvidenceRun.estimate(
                new ThreadRunner(2).with(model),
                EvidenceSettings.of(1).withMethod(method).withTargetSe(0.05));
        assertThat(result.warnings()).isEmpty();
        assertThat(result.se()).isLessThanOrEqualTo(0.05);
        assertThat(result.logZ()).isCloseTo(model.logZ(), within(4 * result.se()));
        return result;
    }
}
