package io.zhat.api;

import static io.zhat.api.Examples.ZHAT;
import static io.zhat.api.Examples.assertCovers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.em.MonteCarloEm;
import io.zhat.model.Bounds;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonteCarloEmTest {
    /** A reading of 4 is z plus noise of sd {@code noise}, and z is normal(theta, 1): the likelihood is highest at 4. */
    private static Maximum maximise(Zhat zhat, double noise, double tolerance) {
        return zhat.maximise(
                theta -> Examples.of(Bounds.NONE, z -> Examples.normal(z, theta[0], 1) + Examples.normal(4, z, noise)),
                Sampling.slice().warmup(10).draws(25),
                fit -> new double[] {fit.mean("x").value()},
                new double[] {-20},
                tolerance);
    }

    @Test
    void theSampleGrowsUntilTheToleranceIsMet() {
        Maximum maximum = maximise(ZHAT, 1, 0.005);
        assertCovers(maximum.parameters().get(0), 4, 0.005);
        assertThat(maximum.sampleSizes()).startsWith(25).isSorted().last().matches(size -> size >= 200);
        assertThat(maximum.isReliable()).isTrue();
    }

    @Test
    void aLooseToleranceNeedsOnlySmallSamples() {
        Maximum maximum = maximise(ZHAT, 1, 0.1);
        assertCovers(maximum.parameters().get(0), 4, 0.1);
        assertThat(maximum.sampleSizes()).containsOnly(25);
        assertThat(maximum.isReliable()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.6, 0.9})
    void theErrorHoldsHoweverSlowlyEmConverges(double rate) {
        int runs = 200;
        double squares = 0;
        for (int run = 0; run < runs; run++) {
            RandomStream random = RandomStream.of(1, "em", run);
            MonteCarloEm em = new MonteCarloEm(
                    (theta, draws, iteration) ->
                            new double[] {rate * theta[0] + random.nextNormal() / Math.sqrt(draws)},
                    new double[] {10},
                    100,
                    0.01);
            assertThat(em.warnings()).isEmpty();
            squares += Math.pow(
                    em.estimates().get(0).mean() / em.estimates().get(0).standardError(), 2);
        }
        // The root mean square of 200 standard normals is 1 with a standard error of 0.05.
        assertThat(Math.sqrt(squares / runs)).isCloseTo(1, within(4 * 0.05));
    }

    @Test
    void aLikelihoodWithoutAMaximumOrABrokenMStepIsReported() {
        assertThat(new MonteCarloEm(
                                (theta, draws, iteration) -> new double[] {theta[0] + 1e-4}, new double[1], 10, 0.01)
                        .warnings())
                .extracting(Warning::code)
                .containsExactly("not_converged");
        assertThatThrownBy(() -> new MonteCarloEm(
                        (theta, draws, iteration) -> new double[] {Double.NaN}, new double[1], 10, 0.01))
                .hasMessageContaining("iteration 1 gave [NaN]");
    }
}
