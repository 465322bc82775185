package io.zhat.markov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.variate.Generator;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkovChainTest {
    private static final MarkovChain WEATHER = MarkovChain.of(new double[][] {{0.9, 0.1}, {0.5, 0.5}});
    private static final MarkovChain CYCLE = MarkovChain.of(new double[][] {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}});

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 7, 20, Long.MAX_VALUE})
    void twoStatesApproachTheirLimitGeometrically(long steps) {
        assertThat(WEATHER.distributionAfter(new double[] {1, 0}, steps)[0])
                .isCloseTo(5.0 / 6 + Math.pow(0.4, (double) steps) / 6, within(1e-14));
    }

    @Test
    void aCycleIsPeriodicAndNotReversible() {
        assertThat(CYCLE.isIrreducible()).isTrue();
        assertThat(CYCLE.period(1)).isEqualTo(3);
        assertThat(CYCLE.stationary()).containsExactly(new double[] {1.0 / 3, 1.0 / 3, 1.0 / 3}, within(1e-15));
        assertThat(CYCLE.satisfiesDetailedBalance(CYCLE.stationary())).isFalse();
        assertThat(CYCLE.distributionAfter(new double[] {1, 0, 0}, 1_000_001)).containsExactly(0, 0, 1);
        assertThat(WEATHER.period(0)).isEqualTo(1);
        assertThat(WEATHER.satisfiesDetailedBalance(WEATHER.stationary())).isTrue();
    }

    @Test
    void cyclesOfTwoAndThreeAreAperiodicTogether() {
        assertThat(MarkovChain.of(new double[][] {{0, 1, 0}, {0.5, 0, 0.5}, {1, 0, 0}})
                        .period(2))
                .isEqualTo(1);
    }

    @Test
    void aTransientStateGetsNoMassAndTwoTrapsAreRefused() {
        MarkovChain leaking = MarkovChain.of(new double[][] {{0, 1, 0}, {0, 0.9, 0.1}, {0, 0.5, 0.5}});
        assertThat(leaking.isIrreducible()).isFalse();
        assertThat(leaking.period(0)).isZero();
        assertThat(leaking.stationary()).containsExactly(new double[] {0, 5.0 / 6, 1.0 / 6}, within(1e-15));
        MarkovChain ruin = MarkovChain.of(new double[][] {{1, 0, 0}, {0.5, 0, 0.5}, {0, 0, 1}});
        assertThatThrownBy(ruin::stationary).hasMessageContaining("states 0 and 2");
    }

    @Test
    void tinyProbabilitiesKeepTheirDigits() {
        assertThat(MarkovChain.of(new double[][] {{1, 1e-30}, {3e-30, 1}}).stationary()[0])
                .isCloseTo(0.75, within(1e-15));
    }

    @Test
    void theStationaryDistributionOfARandomChainIsLeftUnchanged() {
        UniformRandomProvider random = Generator.XOSHIRO.create(1);
        double[][] rows = new double[12][];
        Arrays.setAll(rows, i -> {
            double[] weights = random.doubles(rows.length).toArray();
            double sum = Arrays.stream(weights).sum();
            return Arrays.stream(weights).map(weight -> weight / sum).toArray();
        });
        MarkovChain chain = MarkovChain.of(rows);
        assertThat(chain.distributionAfter(chain.stationary(), 1)).containsExactly(chain.stationary(), within(1e-15));
    }

    @Test
    void aPathSpendsItsTimeAsTheStationaryDistributionSaysWithinFourStandardErrors() {
        int steps = 100_000;
        double se = Math.sqrt(5.0 / 36 * (1 + 0.4) / (1 - 0.4) / steps);
        assertThat(Arrays.stream(WEATHER.path(0, steps, Generator.XOSHIRO.create(1)))
                        .average()
                        .orElseThrow())
                .isCloseTo(1.0 / 6, within(4 * se));
    }

    @Test
    void aBadMatrixIsRefusedWithItsRow() {
        assertThatThrownBy(() -> MarkovChain.of(new double[][] {{1, 0}, {0.5, 0.25}}))
                .hasMessageContainingAll("row 1", "0.75");
        assertThatThrownBy(() -> MarkovChain.of(new double[][] {{1.5, -0.5}, {0, 1}}))
                .hasMessageContaining("-0.5");
        assertThatThrownBy(() -> MarkovChain.of(new double[][] {{1, 0}}))
                .hasMessageContaining("2 entries for 1 states");
    }
}
