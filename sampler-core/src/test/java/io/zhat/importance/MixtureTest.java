package io.zhat.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.derivative.Differences;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MixtureTest {
    /** Has every feature: a shuffled order, means and scales that depend on others, heavy tails and a skew. */
    private static final Component CROOKED =
            new Component(new int[] {2, 0, 1}, new double[] {0.3, -1, 2}, new Conditional[] {
                new Conditional(0.1, new double[0], -0.3, 0, 0, Tail.T8, null),
                new Conditional(0, new double[] {0.5}, -0.2, 0, 0.3, Tail.NORMAL, Skew.of(0.4)),
                new Conditional(-0.2, new double[] {-0.3, 0.8}, 0.1, 1, -0.2, Tail.T4, null)
            });

    private static final Mixture PAIR = Mixture.of(
            List.of(CROOKED, Component.diagonal(new double[] {0, 1, 0}, new double[] {1, 2, 0.5})),
            new double[] {3, 1});

    private final RandomStream random = RandomStream.of(1, "mixture", 0);

    /** The mean of f / q under q is 1 for any density f only if q's draws follow its normalised density. */
    @Test
    void drawsFollowTheDensity() {
        MixtureSampler sampler = PAIR.newSampler();
        double[] x = new double[3];
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (int i = 0; i < 300_000; i++) {
            sampler.draw(random, x);
            double squares = Math.pow(x[0] + 0.8, 2) + Math.pow(x[1] - 1.8, 2) + Math.pow(x[2] - 0.3, 2);
            double logProposal = sampler.logDensity(x);
            // A Cauchy draw of a log scale can overflow, far beyond any mass of f.
            weights.add(
                    logProposal == LogSpace.ZERO ? LogSpace.ZERO : -squares - 1.5 * Math.log(Math.PI) - logProposal);
        }
        WeightSums sums = weights.finish().sums();
        assertThat(sums.standardError()).isLessThan(0.003);
        assertThat(sums.logMean()).isCloseTo(0, within(4 * sums.standardError()));
    }

    @Test
    void gradientsAgreeWithDifferencesOverPointsAndOverNoise() {
        MixtureSampler sampler = PAIR.newSampler();
        Whitening map = new Whitening(CROOKED);
        double[] x = new double[3];
        double[] gradient = new double[3];
        double[] pulled = new double[3];
        Density overNoise = noise -> {
            double[] point = new double[3];
            return map.colour(noise, point) + sampler.logDensity(point);
        };
        for (int trial = 0; trial < 20; trial++) {
            double[] noise = DoubleStream.generate(() -> 2 * random.nextNormal())
                    .limit(3)
                    .toArray();
            map.colour(noise, x);
            sampler.logDensity(x, gradient);
            map.pullBack(noise, gradient, pulled);
            for (int i = 0; i < 3; i++) {
                assertThat(gradient[i]).isCloseTo(Differences.slope(sampler, x, i, 1e-6), within(1e-6));
                assertThat(pulled[i]).isCloseTo(Differences.slope(overNoise, noise, i, 1e-6), within(1e-6));
            }
        }
    }

    @Test
    void aNormalComponentWhitensByItsPrecision() {
        double[][] precision = {{4, 1, 0}, {1, 3, -1}, {0, -1, 2}};
        Component normal = Component.normal(new double[] {1, 2, 3}, precision).orElseThrow();
        double[] noise = new double[3];
        new Whitening(normal).whiten(new double[] {2, 1, 5}, noise);
        assertThat(Simd.dot(noise, noise)).isCloseTo(4 - 2 + 3 + 4 + 8, within(1e-12));
        assertThat(normal.logVolume()).isCloseTo(-0.5 * Math.log(18), within(1e-12));
        assertThat(Component.normal(new double[2], new double[][] {{1, 2}, {2, 1}}))
                .isEmpty();
    }

    @Test
    void aFitFindsTheHubOfAFunnelWhereverItStands() {
        Population funnel = sample(2000, () -> {
            double v = 3 * random.nextNormal();
            return IntStream.range(0, 6)
                    .mapToDouble(j -> j == 4 ? v : Math.exp(v / 2) * random.nextNormal())
                    .toArray();
        });
        Component fit = ComponentFit.structured(funnel, true).orElseThrow();
        assertThat(fit.order[0]).isEqualTo(4);
        // A slope has a standard error of 1 / (3 sqrt(2 n)) = 0.0053; this allows five.
        assertThat(Arrays.stream(fit.conditionals).skip(1))
                .allSatisfy(c -> assertThat(c.slope).isCloseTo(0.5, within(0.027)));
    }

    @Test
    void aFitPartsSeparateHumps() {
        Population humps = sample(2000, () -> new double[] {
            random.nextNormal(), random.nextNormal() + (random.nextDouble() < 0.3 ? 12 : 0), random.nextNormal()
        });
        Mixture fit = MixtureFit.of(humps).orElseThrow();
        assertThat(fit.size()).isEqualTo(2);
        // Four binomial standard errors.
        assertThat(Collections.min(fit.shares())).isCloseTo(0.3, within(0.047));
    }

    private static Population sample(int size, Supplier<double[]> draw) {
        return new Population(
                Stream.generate(draw).limit(size).toArray(double[][]::new),
                new double[size][0],
                DoubleStream.generate(() -> 1).limit(size).toArray());
    }
}
