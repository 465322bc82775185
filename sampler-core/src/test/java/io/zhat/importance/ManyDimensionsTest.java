package io.zhat.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.evidence.KnownIntegral;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The references for latent Gaussian models. Tolerances are four standard errors. */
class ManyDimensionsTest {
    private static final int STEPS = 30;

    /** A random walk from 0, whose steps have the log scale x[0], which is standard normal. */
    private static final KnownIntegral WALK =
            KnownIntegral.of(STEPS + 1, 0.5 * (STEPS + 1) * Math.log(2 * Math.PI), (x, gradient) -> {
                Arrays.fill(gradient, 0);
                double precision = Math.exp(-2 * x[0]);
                double squares = 0;
                for (int t = 1; t <= STEPS; t++) {
                    double step = x[t] - (t == 1 ? 0 : x[t - 1]);
                    squares += step * step;
                    gradient[t] -= precision * step;
                    gradient[t - 1] += precision * step;
                }
                gradient[0] = -x[0] - STEPS + precision * squares;
                return -0.5 * x[0] * x[0] - STEPS * x[0] - 0.5 * precision * squares;
            });

    private final RandomStream random = RandomStream.of(1, "many dimensions", 0);

    @Test
    void latentNormalsAreFoundAndDrawnExactly() {
        double[][] points = Stream.generate(() -> DoubleStream.generate(random::nextNormal)
                        .limit(STEPS + 1)
                        .toArray())
                .limit(20)
                .toArray(double[][]::new);
        Population rough = new Population(
                points,
                new double[20][0],
                DoubleStream.generate(() -> 1).limit(20).toArray());

        LatentNormal split = LatentNormal.find(WALK, rough, random).orElseThrow();
        Reference marginal = Reference.of(Mixture.of(Component.diagonal(new double[] {0.2}, new double[] {1.2})));
        ImportanceSampler sampler = new ImportanceSampler(WALK, new ConditionalNormal(split, marginal));
        WeightSums sums = sampler.batch(random, 2000).sums();

        assertThat(split.outer().coordinates()).containsExactly(0);
        assertThat(sums.effectiveSize()).isGreaterThan(1600);
        assertThat(sums.logMean()).isCloseTo(WALK.logZ(), within(4 * sums.standardError()));
        assertThat(sampler.work().evaluations()).isGreaterThan(1900L * (STEPS + 2));
    }

    /** For log p = 2 x - exp(x) the best normal has variance 1/2 and mean log 2 - 1/4, while the mode is at log 2. */
    @Test
    void variationalStepsMoveFromTheModeToTheBulk() {
        KnownIntegral skewed = KnownIntegral.of(1, 0, (x, gradient) -> {
            gradient[0] = 2 - Math.exp(x[0]);
            return 2 * x[0] - Math.exp(x[0]);
        });
        Component normal = Component.diagonal(new double[] {Math.log(2)}, new double[] {1});
        int pairs = 4000;

        for (int step = 0; step < 8; step++) {
            normal = VariationalFit.sums(skewed, normal, pairs, random)
                    .plus(VariationalFit.sums(skewed, normal, pairs, random))
                    .step(normal)
                    .orElseThrow();
        }

        double[] mean = new double[1];
        new Whitening(normal).colour(new double[1], mean);
        // Each sum has terms of a spread near 1.
        double tolerance = 4 / Math.sqrt(2.0 * pairs);
        assertThat(mean[0]).isCloseTo(Math.log(2) - 0.25, within(tolerance));
        assertThat(normal.logVolume()).isCloseTo(0.5 * Math.log(0.5), within(tolerance));
    }
}
