package io.zhat.api;

import static io.zhat.api.Examples.TAIL;
import static io.zhat.api.Examples.TAIL_MASS;
import static io.zhat.api.Examples.TAIL_MEAN;
import static io.zhat.api.Examples.ZHAT;
import static io.zhat.api.Examples.assertCovers;
import static io.zhat.api.Examples.codes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.zhat.diagnostics.Samples;
import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import io.zhat.variate.Variate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DirectMethodsTest {
    private static final Model TWO_SIDED = Examples.of(Bounds.NONE, x -> -Math.abs(x));

    @Test
    void rejectionKeepsOneNormalDrawInFortyFourBeyondTwo() {
        Fit fit = ZHAT.sample(
                TAIL, Sampling.rejection(Distribution.normal(0, 1), 0).draws(500));
        assertThat(fit.draws("x")).hasSize(2000);
        assertCovers(fit.mean("x"), TAIL_MEAN, 0.01);
        assertCovers(fit.logZ().orElseThrow(), Math.log(TAIL_MASS), 0.025);
        assertThat(fit.acceptanceRate().orElseThrow()).isCloseTo(TAIL_MASS, within(4 * TAIL_MASS / Math.sqrt(2000)));
    }

    @Test
    void aFittedEnvelopeCoversKinksHeavyTailsAndSeparateModes() {
        Fit kinked = ZHAT.sample(TWO_SIDED, Sampling.rejection());
        assertCovers(kinked.logZ().orElseThrow(), Math.log(2), 0.02);
        Fit cauchy = ZHAT.sample(Examples.of(Bounds.NONE, x -> -Math.log1p(x * x)), Sampling.rejection());
        assertThat(Arrays.stream(cauchy.draws("x"))
                                .filter(x -> Math.abs(x) > 10)
                                .count()
                        / 4000.0)
                .isCloseTo(2 * Math.atan(0.1) / Math.PI, within(4 * Math.sqrt(0.06 / 4000)));
        Fit modes = ZHAT.sample(
                Examples.of(
                        Bounds.NONE,
                        x -> Math.log(Math.exp(Examples.normal(x, -5, 0.5)) + 3 * Math.exp(Examples.normal(x, 5, 1)))),
                Sampling.rejection());
        assertCovers(modes.mean("x"), 2.5, 0.08);
        assertThat(List.of(kinked, cauchy, modes))
                .allSatisfy(fit -> assertThat(codes(fit)).doesNotContain("above_envelope"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 2, 3})
    void aNormalEnvelopeCannotCoverExponentialTailsWhateverAGridSays(double sd) {
        Distribution normal = Distribution.normal(0, sd);
        double gridBound = IntStream.rangeClosed(-1000, 1000)
                .mapToDouble(i -> -Math.abs(i / 100.0) - normal.logDensity(i / 100.0))
                .max()
                .orElseThrow();
        assertThatThrownBy(() -> ZHAT.sample(TWO_SIDED, Sampling.rejection(normal, gridBound)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("above its envelope at x = ");
    }

    @Test
    void noEnvelopeIsFittedOverAnInfiniteIntegral() {
        Model ridge = Model.builder()
                .vector("x", 2)
                .logDensity(p -> -Math.pow(p.get("x", 0) + p.get("x", 1), 2))
                .build();
        assertThatThrownBy(() -> ZHAT.sample(ridge, Sampling.rejection()))
                .hasMessageContaining("no envelope can be fitted");
    }

    @Test
    void anEnvelopeThatLeavesOutPartOfTheSupportIsNoticed() {
        assertThatThrownBy(() -> ZHAT.sample(TWO_SIDED, Sampling.rejection(Distribution.uniform(-3, 3), Math.log(6))))
                .hasMessageContaining("above its envelope");
    }

    @Test
    void rejectionRefusesADimensionInWhichItCannotFinish() {
        Model wide = Model.builder()
                .vector("x", 40)
                .logDensity(p -> Arrays.stream(p.vector("x"))
                        .map(x -> Examples.normal(x, 0, 1))
                        .sum())
                .build();
        Distribution twiceAsWide = Distribution.independent(
                Collections.nCopies(40, Distribution.normal(0, 2)).toArray(Distribution[]::new));
        assertThatThrownBy(() -> ZHAT.sample(wide, Sampling.rejection()))
                .hasMessageContaining("cannot finish in 40 dimensions");
        assertThatThrownBy(() -> ZHAT.sample(wide, Sampling.rejection(twiceAsWide, 40 * Math.log(2))))
                .hasMessageContaining("cannot finish in 40 dimensions");
        assertThatThrownBy(() -> ZHAT.sample(TAIL, Sampling.rejection(twiceAsWide, 0)))
                .hasMessageContaining("draws 40 numbers");
    }

    @Test
    void importanceSamplingGivesTheRatioOfTheTwoIntegrals() {
        Distribution shifted = Distribution.exponential(2, 2);
        Fit normalised = ZHAT.sample(TAIL, Sampling.importance(shifted));
        assertThat(normalised.isReliable()).isTrue();
        assertCovers(normalised.logZ().orElseThrow(), Math.log(TAIL_MASS), 0.005);
        assertCovers(normalised.mean("x"), TAIL_MEAN, 0.01);
        Fit unnormalised = ZHAT.sample(TAIL, Sampling.importance(Distribution.of(shifted, x -> -2 * x[0])));
        assertCovers(unnormalised.logZ().orElseThrow(), Math.log(TAIL_MASS / (Math.exp(-4) / 2)), 0.005);
        assertCovers(
                ZHAT.sample(TAIL, Sampling.importance(Distribution.normal(2, 1)))
                        .logZ()
                        .orElseThrow(),
                Math.log(TAIL_MASS),
                0.03);
    }

    @Test
    void aProposalThatIsTooNarrowOrMissesTheMassIsNoticed() {
        Fit narrow = ZHAT.sample(
                Examples.of(Bounds.NONE, x -> -x * x / 2), Sampling.importance(Distribution.normal(-1, 0.3)));
        assertThat(codes(narrow)).contains("pareto_k");
        assertThatThrownBy(() -> ZHAT.sample(TAIL, Sampling.importance(Distribution.uniform(0, 1))))
                .hasMessageContaining("no draw");
    }

    @Test
    void resampledDrawsFollowTheTargetWithoutWeights() {
        Fit fit = ZHAT.sample(
                TAIL,
                Sampling.importance(Distribution.exponential(2, 1)).draws(5000).resample(1001));
        assertThat(fit.draws("x")).hasSize(1001);
        assertThat(Samples.mean(fit.draws("x"))).isCloseTo(TAIL_MEAN, within(4 * 0.338 / Math.sqrt(1001)));
        assertThatThrownBy(() -> fit.draws("log_weight")).isInstanceOf(BadInputException.class);
    }

    @ParameterizedTest
    @EnumSource
    void integralsOverABoxAndADistributionHaveTheirExactErrors(Generator generator) {
        Zhat zhat = ZHAT.withGenerator(generator);
        Estimate disc = zhat.integrate(
                x -> Math.hypot(x[0], x[1]) < 1 ? 1 : 0,
                List.of(Bounds.between(-1, 1), Bounds.between(-1, 1)),
                100_000);
        assertCovers(disc, Math.PI, 0.006);
        assertThat(disc.standardError()).isCloseTo(Math.sqrt(Math.PI * (4 - Math.PI) / 100_000), withinPercentage(2));
        assertCovers(zhat.integrate(x -> Math.cos(x[0]), Variate.polar(), 100_000), Math.exp(-0.5), 0.002);
    }

    @Test
    void anIntegrandThatIsNotFiniteOrABoxWithoutEndIsRefused() {
        assertThatThrownBy(() -> ZHAT.integrate(x -> Math.log(x[0]), Variate.polar(), 100))
                .hasMessageContaining("NaN at [-");
        assertThatThrownBy(() -> ZHAT.integrate(x -> 1, List.of(Bounds.POSITIVE), 100))
                .hasMessageContaining("finite");
    }

    @Test
    void variatesAreDrawnInBatches() {
        Variate gamma = Variate.logConcave(x -> 2 * Math.log(x) - x, Bounds.POSITIVE, 1);
        assertCovers(ZHAT.draw(gamma, 10_000).mean("x"), 3, 0.02);
        assertThat(ZHAT.withGenerator(Generator.LEHMER).draw(gamma, 3).draws("x"))
                .hasSize(3)
                .isNotEqualTo(ZHAT.draw(gamma, 3).draws("x"));
    }
}
