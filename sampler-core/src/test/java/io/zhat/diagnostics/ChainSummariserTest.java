package io.zhat.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChainSummariserTest {
    /** A series that R can build too, with ties, a trend, an odd length and a shifted chain. */
    private static double[][] series() {
        double[][] chains = new double[3][101];
        for (int c = 0; c < 3; c++) {
            for (int i = 0; i < 101; i++) {
                chains[c][i] = (i * i * (c + 3) + 7 * i) % 23 + 0.03 * i + c;
            }
        }
        return chains;
    }

    /** posterior 1.4.0 on {@code outer(0:100, 0:2, function(i, c) (i * i * (c + 3) + 7 * i) %% 23 + 0.03 * i + c)}. */
    @Test
    void agreesWithRsPosterior() {
        Summary s = new ChainSummariser().summarise("x", series());
        assertThat(new double[] {
                    s.mean(), s.sd(), s.mcseMean(), s.q5(), s.q50(), s.q95(), s.rhat(), s.essBulk(), s.essTail()
                })
                .containsExactly(
                        new double[] {
                            14.0610561056,
                            7.09545966711,
                            0.552156633401,
                            2.464,
                            14.25,
                            24.223,
                            1.06437855071,
                            154.974392524,
                            93.7775512453
                        },
                        within(1e-7));
    }

    @Test
    void theFourierTransformAgreesWithDotProducts() {
        double[][] chains = Chains.autoregressive(2, 3, 700, 0.99);
        Sequences sequences = Sequences.of(chains);
        for (int lag : new int[] {0, 5, 191, 192, 400, 699}) {
            double sum = 0;
            for (double[] chain : chains) {
                double mean = Arrays.stream(chain).average().orElseThrow();
                for (int i = lag; i < chain.length; i++) {
                    sum += (chain[i] - mean) * (chain[i - lag] - mean);
                }
            }
            assertThat(sequences.autocovariance(lag)).isCloseTo(sum / 2100, within(1e-12));
        }
    }

    /** The root mean square of 200 standard scores has a standard error of 0.05; we allow four. */
    @ParameterizedTest
    @CsvSource({"4, 1000, 0.8", "4, 1000, -0.3", "256, 8, 0.9", "256, 1, 0"})
    void errorsOfTheMeanHold(int chains, int draws, double rho) {
        ChainSummariser summariser = new ChainSummariser(Superchains.count(chains), () -> new double[0][]);
        double squares = 0;
        for (int seed = 0; seed < 200; seed++) {
            Summary summary = summariser.summarise("x", Chains.autoregressive(seed, chains, draws, rho));
            squares += Math.pow(summary.mean() / summary.mcseMean(), 2);
        }
        assertThat(Math.sqrt(squares / 200)).isCloseTo(1, within(0.2));
    }

    @Test
    void constantsAndNaNsHaveNoDiagnostics() {
        Summary constant = new ChainSummariser().summarise("x", new double[][] {{0.1, 0.1, 0.1}, {0.1, 0.1, 0.1}});
        assertThat(constant.mean()).isEqualTo(0.1);
        assertThat(constant.sd()).isZero();
        assertThat(constant.rhat()).isNaN();
        assertThat(new ChainSummariser()
                        .summarise("x", new double[][] {{1, Double.NaN, 2}})
                        .q50())
                .isNaN();
    }

    @Test
    void ebfmiOfAnAutoregressiveEnergyIsTwiceOneMinusItsCorrelation() {
        double[] energy = Chains.autoregressive(3, 1, 100_000, 0.9)[0];
        // The estimate of rho has a standard error of sqrt((1 - 0.81) / 1e5); we allow four, doubled.
        assertThat(ChainHealth.of(energy.length, Map.of("energy__", energy), 10).ebfmi())
                .isCloseTo(0.2, within(0.011));
    }
}
