package io.zhat.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightsTest {
    private static double[] paretoLogWeights(double shape, int draws) {
        RandomStream random = RandomStream.of(4, "test", 0);
        return DoubleStream.generate(() -> -shape * Math.log(1 - random.nextDouble()))
                .limit(draws)
                .toArray();
    }

    /** The estimate from m weights has a standard error of (1 + k) / sqrt(m); we allow four. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.7, 1.2})
    void khatFindsTheShapeOfAParetoTail(double shape) {
        double tolerance = 4 * (1 + shape) / Math.sqrt(Pareto.tailLength(400_000));
        assertThat(Pareto.khat(paretoLogWeights(shape, 400_000))).isCloseTo(shape, within(tolerance));
    }

    @Test
    void theLargestWeightsAreEnough() {
        double[] all = paretoLogWeights(0.5, 10_000);
        double[] largest = Arrays.stream(all)
                .sorted()
                .skip(all.length - Pareto.tailLength(all.length) - 1)
                .toArray();
        assertThat(Pareto.khat(largest, all.length)).isEqualTo(Pareto.khat(all));
    }

    @Test
    void equalWeightsPassAndHeavyOrTooFewDoNot() {
        assertThat(Verdict.ofWeights(Pareto.khat(new double[1000]), 1000)).isEmpty();
        assertThat(Verdict.isReliable(Verdict.ofWeights(Pareto.khat(paretoLogWeights(1.2, 10_000)), 10_000)))
                .isFalse();
        assertThat(Verdict.isReliable(Verdict.ofWeights(Pareto.khat(new double[] {1, 2, 3}), 3)))
                .isFalse();
        assertThat(Verdict.isReliable(Verdict.ofWeights(Double.NaN, 1000))).isFalse();
    }

    /** The root mean square of 200 standard scores has a standard error of 0.05; we allow four. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void errorsOfWeightedMeansHold(boolean dependent) {
        double squares = 0;
        for (int seed = 0; seed < 200; seed++) {
            double[][] draws = Chains.autoregressive(seed, 32, 100, dependent ? 0.8 : 0);
            double[][] towardsAHalf = Chains.map(draws, x -> 0.5 * x - 1000);
            WeightedSummariser summariser = dependent
                    ? WeightedSummariser.ofIndependentReplicates(towardsAHalf)
                    : WeightedSummariser.ofIndependentDraws(towardsAHalf);
            Summary summary = summariser.summarise("x", draws);
            squares += Math.pow((summary.mean() - 0.5) / summary.mcseMean(), 2);
        }
        assertThat(Math.sqrt(squares / 200)).isCloseTo(1, within(0.2));
    }

    @Test
    void aDrawWithoutWeightCountsForNothing() {
        double[][] logWeights = {{0, Math.log(3), Double.NEGATIVE_INFINITY}};
        Summary summary =
                WeightedSummariser.ofIndependentDraws(logWeights).summarise("x", new double[][] {{1, 5, Double.NaN}});
        assertThat(summary.mean()).isCloseTo(4, within(1e-12));
        assertThat(summary.q5()).isEqualTo(1);
        assertThat(summary.q50()).isEqualTo(5);
    }

    /** Ten unit normal observations of mean 0 and a flat prior: without y, the prediction is N(-y / 9, 1 + 1 / 9). */
    @Test
    void leaveOneOutIsWithinFourStandardErrorsOfTheExactPrediction() {
        double y = 1.5;
        double[][] means = Chains.map(Chains.autoregressive(5, 4, 5000, 0.3), z -> z / Math.sqrt(10));
        LeaveOneOut point = LeaveOneOut.ofChains(Chains.map(means, mean -> logNormal(y, mean, 1)));
        assertThat(point.elpd()).isCloseTo(logNormal(y, -y / 9, 1 + 1.0 / 9), within(4 * point.mcse()));
        assertThat(point.mcse()).isLessThan(0.01);
        assertThat(point.elpd() + point.penalty()).isCloseTo(logNormal(y, 0, 1.1), within(4 * point.mcse()));
    }

    private static double logNormal(double x, double mean, double variance) {
        return -0.5 * ((x - mean) * (x - mean) / variance + Math.log(2 * Math.PI * variance));
    }
}
