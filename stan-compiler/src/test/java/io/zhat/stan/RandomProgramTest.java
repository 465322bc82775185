package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Density;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated code against the plain evaluator, and its gradient against finite differences. */
class RandomProgramTest {
    private static final double STEP = 1e-7;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("programs", 60));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void generatedCodeAgreesWithThePlainEvaluator(int seed) {
        RandomProgram program = new RandomProgram(seed);
        String text = program.text();
        StanModel model = Programs.model(text, program.data());
        Density density = model.newDensity();
        Random random = new Random(seed);
        for (int trial = 0; trial < 3; trial++) {
            double[] point = random.doubles(model.dimension(), -1, 1).toArray();
            double[] expected = Programs.evaluate(model, point);
            double[] gradient = new double[point.length];
            double scale = 1 + Arrays.stream(expected).map(Math::abs).max().orElseThrow();
            assertThat(density.logDensity(point, gradient))
                    .as(text)
                    .isFinite()
                    .isCloseTo(expected[0], within(1e-10 * scale));
            assertThat(density.logDensity(point)).as(text).isCloseTo(expected[0], within(1e-10 * scale));
            assertThat(gradient)
                    .as(text)
                    .containsExactly(Arrays.copyOfRange(expected, 1, expected.length), within(1e-9 * scale));
            for (int i = 0; i < point.length; i++) {
                // A branch may switch on one side of the point, but hardly on both.
                double error = Math.min(
                        Math.abs(slope(density, point, i, STEP) - gradient[i]),
                        Math.abs(slope(density, point, i, -STEP) - gradient[i]));
                assertThat(error).as(text).isLessThan(1e-3 * scale);
            }
        }
    }

    private static double slope(Density density, double[] point, int coordinate, double step) {
        double[] moved = point.clone();
        moved[coordinate] += step;
        return (density.logDensity(moved) - density.logDensity(point)) / step;
    }
}
