package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.adapt.Maps;
import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Exact draws must stay exact under a tuned kernel. Each is moved twice and mapped to two independent standard normals,
 * whose histograms are compared with the truth. The limit is 4.5 standard errors in each of 18 independent-draw
 * frequencies, for a false alarm about once in 8,000 tests.
 */
class InvarianceTest {
    private static final int DRAWS = 40_000;
    private static final double LIMIT = 4.5;
    private static final double[] CUTS = {-2.5, -2, -1.2, -0.5, 0, 0.5, 1.2, 2, 2.5};
    private static final double SPREAD = 2;

    /** A target on which x[0] is normal, and x[1] given x[0] is normal. */
    private record Known(Model model, double spread, DoubleUnaryOperator mean, DoubleUnaryOperator sd) {}

    private static final Known NORMAL = new Known(Targets.bivariateNormal(), 1, x -> Targets.CORRELATION * x, x -> 0.6);
    private static final Known FUNNEL = new Known(Targets.funnel(2, SPREAD), SPREAD, x -> 0, x -> Math.exp(x / 2));

    @ParameterizedTest
    @MethodSource("io.zhat.mcmc.Targets#kernels")
    void everyKernelKeepsItsTarget(ChainSettings settings) {
        assertThat(worstScore(NORMAL, settings)).isLessThan(LIMIT);
        assertThat(worstScore(FUNNEL, settings)).isLessThan(LIMIT);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.9})
    void exactConditionalsKeepTheirTarget(double relaxation) {
        Gibbs gibbs = Gibbs.of(Targets.normalBlock(0, relaxation), Targets.normalBlock(1, relaxation));
        assertThat(worstScore(NORMAL, ChainSettings.of(gibbs))).isLessThan(LIMIT);
    }

    /** SMC and tempering move by kernels that they tune themselves. */
    @ParameterizedTest
    @EnumSource(Method.class)
    void everyKernelKeepsItsTargetWithAGivenTuning(Method method) {
        Kernel.Factory tuned = (target, settings) -> {
            Kernel kernel = method.create(target, settings.withWarmup(0));
            kernel.tune(Tuning.of(Metric.diagonal(new double[] {1.5, 0.8}), 0.5).withCurvature(1));
            // Steps alone, so that the warm-up of the test cannot replace the tuning.
            return (position, random, report) -> kernel.step(position, random, report);
        };
        assertThat(worstScore(FUNNEL, ChainSettings.of(tuned))).isLessThan(LIMIT);
    }

    /** Warm-up may be wrong about the map, and about the target being nearly normal. */
    @ParameterizedTest
    @CsvSource({"NUTS, false", "NUTS, true", "HMC, false"})
    void aMapThatDoesNotFitKeepsTheTarget(Method method, boolean nearlyNormal) {
        Kernel.Factory tuned = (target, settings) -> {
            Kernel kernel = method.create(target, settings.withWarmup(0));
            kernel.tune(new Tuning(Maps.ofTwo(), Metric.identity(2), 0.7, 1, true, 10, 1, nearlyNormal));
            return (position, random, report) -> kernel.step(position, random, report);
        };
        assertThat(worstScore(FUNNEL, ChainSettings.of(tuned))).isLessThan(LIMIT);
    }

    @Test
    void aMissingHastingsRatioIsCaught() {
        Kernel.Factory wrong = MetropolisHastings.of(Targets.shiftedProposal(false));
        assertThat(worstScore(NORMAL, ChainSettings.of(wrong))).isGreaterThan(2 * LIMIT);
    }

    @Test
    void skippingRejectedProposalsIsCaught() {
        Kernel.Factory wrong = (target, settings) -> {
            Kernel walk = Method.MH.create(target, settings.withStepSize(2));
            return (position, random, report) -> {
                double before = position.point()[0];
                while (position.point()[0] == before) {
                    walk.step(position, random, report);
                }
            };
        };
        assertThat(worstScore(FUNNEL, ChainSettings.of(wrong))).isGreaterThan(2 * LIMIT);
    }

    private static double worstScore(Known known, ChainSettings settings) {
        Density density = known.model().newDensity();
        Kernel kernel = settings.kernel().create(new Target(density, 2, 100), settings);
        RandomStream random = RandomStream.of(1, "invariance", 0);
        Position position = new Position(2);
        Transition report = new Transition();
        position.evaluate(density, true);
        boolean ready = false;
        for (int iteration = 0; !ready; iteration++) {
            ready = kernel.warmUp(iteration, position, random, report);
        }
        double[] x = position.point();
        int[][] below = new int[2][CUTS.length];
        int moved = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            x[0] = known.spread() * random.nextNormal();
            x[1] = known.mean().applyAsDouble(x[0]) + known.sd().applyAsDouble(x[0]) * random.nextNormal();
            double start = x[0];
            position.evaluate(density, true);
            kernel.step(position, random, report);
            kernel.step(position, random, report);
            moved += x[0] == start ? 0 : 1;
            double residual =
                    (x[1] - known.mean().applyAsDouble(x[0])) / known.sd().applyAsDouble(x[0]);
            for (int cut = 0; cut < CUTS.length; cut++) {
                below[0][cut] += x[0] / known.spread() < CUTS[cut] ? 1 : 0;
                below[1][cut] += residual < CUTS[cut] ? 1 : 0;
            }
        }
        assertThat(moved).as("a kernel that stands still would pass").isGreaterThan(DRAWS / 4);
        double worst = 0;
        for (int[] counts : below) {
            for (int cut = 0; cut < CUTS.length; cut++) {
                double p = 0.5 * Erf.erfc(-CUTS[cut] / Math.sqrt(2));
                worst = Math.max(worst, Math.abs(counts[cut] - DRAWS * p) / Math.sqrt(DRAWS * p * (1 - p)));
            }
        }
        return worst;
    }
}
