package io.zhat.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class WeightedLeaveOneOutTest {
    private static final int DRAWS = 4000;

    /** Weighs evenly spaced quantiles of a normal proposal, so that nothing is left to chance. */
    private static LeaveOneOut of(double spread, DoubleUnaryOperator logPosterior, DoubleUnaryOperator logLikelihood) {
        NormalDistribution proposal = new NormalDistribution(0, spread);
        double[] points = new double[DRAWS];
        Arrays.setAll(points, i -> proposal.inverseCumulativeProbability((i + 0.5) / DRAWS));
        return LeaveOneOut.ofWeighted(
                new double[][] {Arrays.stream(points).map(logLikelihood).toArray()}, new double[][] {
                    Arrays.stream(points)
                            .map(x -> logPosterior.applyAsDouble(x) - proposal.logDensity(x))
                            .toArray()
                });
    }

    /** Four heads in eight tosses give Beta(5, 5), under which 1 / p has the Pareto shape 1 / 5. */
    @Test
    void aProposalWithLighterTailsThanThePosteriorRaisesNoAlarm() {
        DoubleUnaryOperator logChance = logit -> -Math.log1p(Math.exp(-logit));
        LeaveOneOut head = of(0.7, logit -> 10 * logChance.applyAsDouble(logit) - 5 * logit, logChance);
        assertThat(head.khat()).isCloseTo(0.2, within(0.15));
        assertThat(head.elpd()).isCloseTo(Math.log(4.0 / 9), within(head.mcse()));
    }

    /** Under a standard normal, exp(c x^2 / 2) has the Pareto shape c. */
    @Test
    void anObservationThatMakesNearlyAllThePosteriorStillDoes() {
        assertThat(of(1, x -> -x * x / 2, x -> -0.95 * x * x / 2).khat()).isGreaterThan(0.7);
        assertThat(of(0.9, x -> -x * x / 2, x -> -0.95 * x * x / 2).khat()).isGreaterThan(0.7);
    }
}
