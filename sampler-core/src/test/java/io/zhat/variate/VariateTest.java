package io.zhat.variate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.diagnostics.Samples;
import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.GumbelDistribution;
import org.apache.commons.math3.distribution.LaplaceDistribution;
import org.apache.commons.math3.distribution.LogisticDistribution;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VariateTest {
    private static final int DRAWS = 20_000;

    /** The Kolmogorov distance exceeds 2.23 / sqrt(n) once in 10,000 times. */
    private static final double KOLMOGOROV_LIMIT = 2.23 / Math.sqrt(DRAWS);

    private static double distance(Variate variate, Generator generator, RealDistribution exact) {
        return new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(exact, variate.draws(generator.create(1), DRAWS));
    }

    private static void assertFollows(Variate variate, RealDistribution exact) {
        assertThat(distance(variate, Generator.XOSHIRO, exact)).isLessThan(KOLMOGOROV_LIMIT);
    }

    @ParameterizedTest
    @EnumSource
    void everyGeneratorGivesNormalsByEveryMethod(Generator generator) {
        for (Variate normal : List.of(Variate.boxMuller(), Variate.polar(), Distribution.normal(0, 1))) {
            assertThat(distance(normal, generator, new NormalDistribution())).isLessThan(KOLMOGOROV_LIMIT);
        }
    }

    @Test
    void lehmerReachesTheValueThatTheCppStandardGivesForMinstdRand() {
        Lehmer lehmer = new Lehmer(1);
        for (int i = 1; i < 10_000; i++) {
            lehmer.step();
        }
        assertThat(lehmer.step()).isEqualTo(399_268_537);
    }

    @Test
    void anExponentialTakesARateAndNotAScale() {
        Distribution rateFour = Distribution.exponential(0, 4);
        assertFollows(rateFour, new ExponentialDistribution(0.25));
        assertThat(distance(rateFour, Generator.XOSHIRO, new ExponentialDistribution(4)))
                .isGreaterThan(0.5);
        assertThat(rateFour.logDensity(0.5)).isCloseTo(Math.log(4) - 2, within(1e-14));
    }

    @Test
    void densitiesAreNormalisedAndBelongToTheDraws() {
        assertFollows(Distribution.studentT(3, 0, 1), new TDistribution(3));
        assertFollows(Distribution.uniform(2, 5), new UniformRealDistribution(2, 5));
        Distribution pair = Distribution.independent(Distribution.studentT(3, 1, 2), Distribution.normal(1, 3));
        assertThat(pair.logDensity(2, 0))
                .isCloseTo(
                        Math.log(new TDistribution(3).density(0.5) / 2 * new NormalDistribution(1, 3).density(0)),
                        within(1e-12));
    }

    @Test
    void aCdfIsInvertedAtAnyScaleAndAcrossJumps() {
        assertFollows(
                Variate.fromCdf(x -> Math.exp(x) / (1 + Math.exp(x)), Bounds.NONE), new LogisticDistribution(0, 1));
        assertFollows(
                Variate.fromCdf(x -> -Math.expm1(-1e30 * x), Bounds.POSITIVE), new ExponentialDistribution(1e-30));
        assertThat(Variate.fromCdf(x -> (Math.floor(x) + 1) / 3, Bounds.between(0, 2))
                        .draws(Generator.XOSHIRO.create(1), 100))
                .containsOnly(0, 1, 2);
    }

    @Test
    void whatIsNoCdfIsRefused() {
        assertThatThrownBy(() -> Variate.fromCdf(x -> x / 2, Bounds.between(0, 1)))
                .hasMessageContaining("to 0.5");
        Variate falling = Variate.fromCdf(x -> x + 0.4 * Math.sin(4 * Math.PI * x), Bounds.between(0, 1));
        assertThatThrownBy(() -> falling.draws(Generator.XOSHIRO.create(1), 100))
                .hasMessageContaining("never fall");
    }

    @Test
    void aTableIsDrawnByItsWeightsWithinFourStandardErrors() {
        double[] draws = Variate.fromTable(new double[] {5, 6, 7}, new double[] {1, 0, 3})
                .draws(Generator.XOSHIRO.create(1), DRAWS);
        assertThat(draws).containsOnly(5, 7);
        assertThat(Samples.mean(draws)).isCloseTo(6.5, within(4 * Math.sqrt(0.75 / DRAWS)));
        assertThatThrownBy(() -> Variate.fromTable(new double[] {1}, new double[] {0}))
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void correlatedNormalsHaveTheirCovarianceWithinFourStandardErrors() {
        double[] mean = {1, -2};
        double[][] covariance = {{4, 1.6}, {1.6, 1}};
        Distribution normal = Distribution.normal(mean, covariance);
        double[] draws = normal.draws(Generator.XOSHIRO.create(1), DRAWS);
        double product = IntStream.range(0, DRAWS)
                .mapToDouble(i -> (draws[2 * i] - 1) * (draws[2 * i + 1] + 2))
                .average()
                .orElseThrow();
        assertThat(product).isCloseTo(1.6, within(4 * Math.sqrt((4 + 1.6 * 1.6) / DRAWS)));
        assertThat(normal.logDensity(0.3, -1))
                .isCloseTo(
                        Math.log(new MultivariateNormalDistribution(mean, covariance).density(new double[] {0.3, -1})),
                        within(1e-12));
        assertThatThrownBy(() -> Distribution.normal(mean, new double[][] {{1, 2}, {2, 1}}))
                .hasMessageContaining("positive definite");
    }

    @Test
    void adaptiveRejectionIsExactFromAnyStartAndAtAnyScale() {
        assertFollows(Variate.logConcave(x -> -x * x / 2, Bounds.NONE, 300), new NormalDistribution());
        assertFollows(Variate.logConcave(x -> -0.5e24 * x * x, Bounds.NONE, 0), new NormalDistribution(0, 1e-12));
        assertFollows(Variate.logConcave(x -> -0.5e-18 * x * x, Bounds.NONE, 0), new NormalDistribution(0, 1e9));
        assertFollows(Variate.logConcave(x -> 2 * Math.log(x) - x, Bounds.POSITIVE, 1), new GammaDistribution(3, 1));
        assertFollows(Variate.logConcave(x -> -x - Math.exp(-x), Bounds.NONE, 1), new GumbelDistribution(0, 1));
        assertFollows(Variate.logConcave(x -> 4 * Math.log(x), Bounds.between(0, 1), 0.5), new BetaDistribution(5, 1));
    }

    @Test
    void adaptiveRejectionTakesStraightStretchesAndFindsWhereTheMassEnds() {
        assertFollows(Variate.logConcave(x -> -Math.abs(x), Bounds.NONE, 2), new LaplaceDistribution(0, 1));
        assertFollows(
                Variate.logConcave(x -> 2 < x && x < 5 ? 0 : Double.NEGATIVE_INFINITY, Bounds.NONE, 3),
                new UniformRealDistribution(2, 5));
    }

    @Test
    void adaptiveRejectionSoonNeedsFewEvaluations() {
        AtomicInteger evaluations = new AtomicInteger();
        Variate normal = Variate.logConcave(
                x -> {
                    evaluations.incrementAndGet();
                    return -x * x / 2;
                },
                Bounds.NONE,
                0);
        assertThat(normal.draws(Generator.XOSHIRO.create(1), DRAWS)).hasSize(DRAWS);
        assertThat(evaluations.get()).isLessThan(DRAWS / 50);
    }

    @Test
    void adaptiveRejectionNoticesWhatIsNotLogConcave() {
        List<Variate.Curve> others = List.of(
                x -> -Math.log1p(x * x),
                x -> Math.log(Math.exp(-x * x / 2) + Math.exp(-(x - 30) * (x - 30) / 2)),
                x -> -x * x / 2 + (Math.abs(x - 1.1) < 0.1 ? -1 : 0));
        for (Variate.Curve other : others) {
            assertThatThrownBy(() -> Variate.logConcave(other, Bounds.NONE, 0).draws(Generator.XOSHIRO.create(1), 1000))
                    .hasMessageContaining("not log-concave");
        }
        assertThatThrownBy(() -> Variate.logConcave(x -> x, Bounds.POSITIVE, 1)).hasMessageContaining("infinite");
    }
}
