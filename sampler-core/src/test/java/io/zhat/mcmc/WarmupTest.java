package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.zhat.adapt.MetricKind;
import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Summary;
import io.zhat.model.Model;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Means are allowed 4.5 standard errors. Bounds on efficiency leave a factor of about two. */
class WarmupTest {
    private static final ChainSettings NUTS = ChainSettings.of(Method.NUTS);

    private record Run(Summary summary, long evaluations, long divergences, int longestWarmup) {
        static Run of(Model model, ChainSettings settings, int draws, ToDoubleFunction<double[]> quantity) {
            double[][] values = new double[4][draws];
            long evaluations = 0;
            long divergences = 0;
            int longest = 0;
            for (int index = 0; index < values.length; index++) {
                Chain chain = Chain.start(model, settings, 1, index);
                for (int i = 0; i < draws; i++) {
                    chain.nextDraw();
                    values[index][i] = quantity.applyAsDouble(chain.point());
                }
                evaluations += chain.work().evaluations();
                divergences += chain.divergences();
                longest = Math.max(longest, chain.warmupTransitions());
            }
            return new Run(new ChainSummariser().summarise("x", values), evaluations, divergences, longest);
        }

        double evaluationsPerEffectiveDraw() {
            return evaluations / summary.essBulk();
        }

        void assertMean(double expected) {
            assertThat(summary.mean()).isCloseTo(expected, within(4.5 * summary.mcseMean()));
        }
    }

    @Test
    void aBadlyConditionedNormalIsLearntQuicklyAndExactly() {
        Model model = Targets.normal(8, 0.999, 5);
        Run run = Run.of(model, NUTS, 1000, x -> x[0] * x[0]);
        run.assertMean(1);
        assertThat(run.longestWarmup()).isLessThan(150);
        assertThat(run.evaluationsPerEffectiveDraw()).isLessThan(30);
        Chain chain = Chain.start(model, NUTS, 1, 0);
        chain.nextDraw();
        assertThat(chain.inverseMetric()[7]).isCloseTo(Math.pow(5, 14), withinPercentage(1));
    }

    @Test
    void aFewStiffDirectionsAmongManyGetALowRankMetric() {
        int dimension = 300;
        Model pinnedSum = Targets.of(dimension, (x, gradient) -> {
            double sum = Simd.sum(x, 0, dimension);
            Arrays.setAll(gradient, i -> -x[i] - 3 * sum);
            return -0.5 * (Simd.dot(x, x) + 3 * sum * sum);
        });
        Run automatic = Run.of(pinnedSum, NUTS, 500, x -> x[0]);
        Run diagonal = Run.of(pinnedSum, NUTS.withMetric(MetricKind.DIAGONAL), 500, x -> x[0]);
        automatic.assertMean(0);
        assertThat(automatic.evaluationsPerEffectiveDraw()).isLessThan(diagonal.evaluationsPerEffectiveDraw() / 3);
    }

    @Test
    void manyCoordinatesCostNoMoreStepsThanAFew() {
        int dimension = 110_000;
        Chain chain = Chain.start(Targets.normal(dimension, 0, 1 + 2.0 / dimension), NUTS, 1, 0);
        chain.nextDraw();
        assertThat(chain.transition().leapfrogs()).isLessThanOrEqualTo(7);
        assertThat(-2 * chain.logDensity()).isCloseTo(dimension, within(4.5 * Math.sqrt(2.0 * dimension)));
    }

    /** Half orbits take about 13 gradients for each effective draw of a square. */
    @Test
    void theSpreadOfANormalIsLearntAsQuicklyAsItsMean() {
        Model model = Targets.normal(8, 0.9, 2);
        Run squares = Run.of(model, NUTS, 4000, x -> x[0] * x[0]);
        squares.assertMean(1);
        assertThat(squares.evaluationsPerEffectiveDraw()).isLessThan(5);
        assertThat(Run.of(model, NUTS, 4000, x -> x[0]).evaluationsPerEffectiveDraw())
                .isLessThan(2);
    }

    /** By a transport map, or with a diagonal metric by splitting steps. */
    @ParameterizedTest
    @CsvSource({"AUTO", "DIAGONAL"})
    void theNeckOfAFunnelIsEnteredWithoutDivergences(MetricKind kind) {
        Run run = Run.of(Targets.funnel(3, 3), NUTS.withMetric(kind), 10_000, x -> x[0] < -3 * 1.6449 ? 1 : 0);
        run.assertMean(0.05);
        assertThat(run.summary().mcseMean()).isLessThan(0.01);
        assertThat(run.divergences()).isLessThan(20);
    }

    @ParameterizedTest
    @CsvSource({"HMC, 1000, 30", "MH, 20000, 60", "SLICE, 2000, 150"})
    void otherKernelsLearnScalesAndCorrelations(Method method, int draws, double mostEvaluations) {
        Run run = Run.of(Targets.normal(4, 0.99, 30), ChainSettings.of(method), draws, x -> x[0] * x[0]);
        run.assertMean(1);
        assertThat(run.evaluationsPerEffectiveDraw()).isLessThan(mostEvaluations);
    }

    /** A transport map would make this target normal, and then every step is accepted. */
    @Test
    void aHigherTargetGivesShorterSteps() {
        ChainSettings linear = NUTS.withMetric(MetricKind.DIAGONAL);
        double[] steps = DoubleStream.of(0.6, 0.99)
                .map(target -> {
                    Chain chain = Chain.start(Targets.funnel(3, 1), linear.withAdaptDelta(target), 1, 0);
                    chain.nextDraw();
                    return chain.stepSize();
                })
                .toArray();
        assertThat(steps[1]).isLessThan(steps[0] / 2);
    }

    @Test
    void overRelaxationMixesFasterThanPlainGibbs() {
        double[] costs = DoubleStream.of(0, -0.8)
                .mapToObj(alpha -> Gibbs.of(Targets.normalBlock(0, alpha), Targets.normalBlock(1, alpha)))
                .map(gibbs -> Run.of(Targets.bivariateNormal(), ChainSettings.of(gibbs), 2000, x -> x[0]))
                .mapToDouble(Run::evaluationsPerEffectiveDraw)
                .toArray();
        assertThat(costs[1]).isLessThan(costs[0] / 2);
    }
}
