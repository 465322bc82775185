package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.adapt.MetricKind;
import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Summary;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * Centred models, sampled as they are written. Coordinate 0 is a log scale with a standard normal prior, whose mean is
 * known by quadrature and allowed 4.5 standard errors. Bounds on efficiency leave a factor of about three.
 */
class HierarchyTest {
    private static final ChainSettings NUTS = ChainSettings.of(Method.NUTS);
    private static final int SIZE = 30;
    private static final double[] DATA = data();

    private record Outcome(Summary logScale, double gradientsPerEffectiveDraw) {}

    @Test
    void exchangeableEffects() {
        Outcome outcome = sample(walk(0), NUTS);
        assertMean(outcome, logScale -> kalmanLogLikelihood(0, logScale));
        assertThat(outcome.gradientsPerEffectiveDraw()).isLessThan(10);
        assertThat(sample(walk(0), NUTS.withMetric(MetricKind.DIAGONAL)).gradientsPerEffectiveDraw())
                .isGreaterThan(5 * outcome.gradientsPerEffectiveDraw());
    }

    @Test
    void aRandomWalk() {
        Outcome outcome = sample(walk(1), NUTS);
        assertMean(outcome, logScale -> kalmanLogLikelihood(1, logScale));
        assertThat(outcome.gradientsPerEffectiveDraw()).isLessThan(25);
    }

    /** As in a horseshoe, effect i has the scale exp(x[0] + x[i]), and x[i] too has a standard normal prior. */
    @Test
    void effectsWithScalesOfTheirOwn() {
        Model model = Targets.of(1 + 2 * SIZE, (x, gradient) -> {
            double logDensity = -0.5 * x[0] * x[0];
            gradient[0] = -x[0];
            for (int i = 1; i <= SIZE; i++) {
                double inverse = Math.exp(-x[0] - x[i]);
                double z = x[SIZE + i] * inverse;
                double error = DATA[i - 1] - x[SIZE + i];
                logDensity -= x[0] + x[i] + 0.5 * (z * z + error * error + x[i] * x[i]);
                gradient[SIZE + i] = error - z * inverse;
                gradient[i] = z * z - 1 - x[i];
                gradient[0] += z * z - 1;
            }
            return logDensity;
        });
        Outcome outcome = sample(model, NUTS);
        assertMean(
                outcome,
                global -> Arrays.stream(DATA)
                        .map(y -> Math.log(normalMean(local ->
                                Math.exp(logNormal(y, 1 + Math.exp(2 * (global + local)))))))
                        .sum());
        assertThat(outcome.gradientsPerEffectiveDraw()).isLessThan(30);
    }

    /** The map is the kernel's own affair: all that a chain reports is in the model's coordinates. */
    @Test
    void theLogDensityItsGradientAndTheMetricAreTheModels() {
        Model model = Targets.funnel(5, Math.sqrt(2));
        Density density = model.newDensity();
        Chain chain = Chain.start(model, NUTS, 1, 0);
        double[] gradient = new double[5];
        for (int draw = 0; draw < 100; draw++) {
            chain.nextDraw();
            assertThat(chain.logDensity()).isEqualTo(density.logDensity(chain.point(), gradient));
            assertThat(chain.gradient()).isEqualTo(gradient);
        }
        // The variances are 2 and e, where the map's coordinates have 1.
        assertThat(chain.inverseMetric()[0]).isBetween(1.0, 4.0);
        assertThat(Arrays.stream(chain.inverseMetric(), 1, 5).average().orElseThrow())
                .isBetween(1.4, 5.4);
    }

    private static double[] data() {
        RandomStream random = RandomStream.of(1, "data", 0);
        double[] data = new double[SIZE];
        Arrays.setAll(data, i -> random.nextNormal());
        return data;
    }

    /** Each state is normal about {@code memory} times the one before, and is seen with standard normal noise. */
    private static Model walk(double memory) {
        return Targets.of(1 + SIZE, (x, gradient) -> {
            double inverse = Math.exp(-x[0]);
            double logDensity = -0.5 * x[0] * x[0];
            gradient[0] = -x[0];
            for (int i = 1; i <= SIZE; i++) {
                double weight = i == 1 ? 0 : memory;
                double z = (x[i] - weight * x[i - 1]) * inverse;
                double error = DATA[i - 1] - x[i];
                logDensity -= x[0] + 0.5 * (z * z + error * error);
                gradient[i] = error - z * inverse;
                gradient[i - 1] += weight * z * inverse;
                gradient[0] += z * z - 1;
            }
            return logDensity;
        });
    }

    private static double kalmanLogLikelihood(double memory, double logScale) {
        double mean = 0;
        double variance = 0;
        double logLikelihood = 0;
        for (double y : DATA) {
            mean *= memory;
            variance = memory * memory * variance + Math.exp(2 * logScale);
            logLikelihood += logNormal(y - mean, variance + 1);
            variance /= variance + 1;
            mean += variance * (y - mean);
        }
        return logLikelihood;
    }

    private static double logNormal(double error, double variance) {
        return -0.5 * (Math.log(variance) + error * error / variance);
    }

    /** Returns the mean of a function of a standard normal, up to a constant factor. */
    private static double normalMean(DoubleUnaryOperator function) {
        double sum = 0;
        for (int k = -80; k <= 80; k++) {
            sum += function.applyAsDouble(0.1 * k) * Math.exp(logNormal(0.1 * k, 1));
        }
        return sum;
    }

    private static void assertMean(Outcome outcome, DoubleUnaryOperator logLikelihood) {
        double exact = normalMean(v -> v * Math.exp(logLikelihood.applyAsDouble(v)))
                / normalMean(v -> Math.exp(logLikelihood.applyAsDouble(v)));
        assertThat(outcome.logScale.mean()).isCloseTo(exact, within(4.5 * outcome.logScale.mcseMean()));
    }

    private static Outcome sample(Model model, ChainSettings settings) {
        double[][] draws = new double[4][1500];
        long gradients = 0;
        for (int index = 0; index < draws.length; index++) {
            Chain chain = Chain.start(model, settings, 1, index);
            for (int i = 0; i < draws[index].length; i++) {
                chain.nextDraw();
                draws[index][i] = chain.point()[0];
            }
            gradients += chain.work().gradients();
        }
        Summary summary = new ChainSummariser().summarise("log scale", draws);
        return new Outcome(summary, gradients / summary.essBulk());
    }
}
