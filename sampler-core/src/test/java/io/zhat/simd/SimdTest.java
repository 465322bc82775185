package io.zhat.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimdTest {
    private static final double[] SPECIAL = {
        0,
        -0.0,
        1,
        -1,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.MIN_VALUE,
        Double.MIN_NORMAL,
        Double.MAX_VALUE,
        709.7,
        709.9,
        -745,
        -746,
        -720,
        1e-310
    };
    private final Lanes scalar = new ScalarLanes();
    private final Lanes vector = Simd.best();
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void testsRunOnTheVectorPath() {
        assertThat(Simd.isVectorised()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(Routine.Kind.class)
    void bothPathsGiveTheSameBits(Routine.Kind kind) {
        int n = 1024;
        double[] a = mixed(n + 1);
        IntStream.range(0, n / 2).forEach(i -> a[i] = Math.abs(a[i])); // whole vectors inside the logarithm's domain
        double[] b = mixed(n + 2);
        double[] c = mixed(n + 3);
        double[] expected = new double[n];
        double[] actual = new double[n];
        scalar.routine(kind).run(a, 1, b, 2, c, 3, expected, 0, n);
        vector.routine(kind).run(a, 1, b, 2, c, 3, actual, 0, n);
        assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
    }

    @Test
    void tilesAgreeOnBothPaths() {
        double[] a = random.doubles(100, -1, 1).toArray();
        double[] panel = random.doubles(500, -1, 1).toArray();
        int[] rowStarts = {0, 1, 7, 7};
        double[] expected = new double[Simd.TILE_ROWS * Simd.TILE_COLUMNS];
        double[] actual = new double[expected.length];
        scalar.multiplyTile(a, rowStarts, 3, panel, 5, 17, 29, expected);
        vector.multiplyTile(a, rowStarts, 3, panel, 5, 17, 29, actual);
        assertThat(actual).isEqualTo(expected).doesNotContain(0.0);
    }

    @Test
    void sumsOfScatteredRowsAgreeOnBothPaths() {
        double[] factors = random.doubles(6, -1, 1).toArray();
        double[] x = random.doubles(100, -1, 1).toArray();
        int[] starts = {0, 40, 3, 3, 70, 21};
        double[] expected = new double[1 + Simd.TILE_COLUMNS];
        double[] actual = new double[expected.length];
        scalar.combineRows(factors, starts, 2, 6, x, 5, expected, 1);
        vector.combineRows(factors, starts, 2, 6, x, 5, actual, 1);
        assertThat(actual).isEqualTo(expected);
        assertThat(actual[1])
                .isCloseTo((factors[2] + factors[3]) * x[8] + factors[4] * x[75] + factors[5] * x[26], within(1e-15));
    }

    @Test
    void reductionsAgreeOnBothPathsAndWithAPlainSum() {
        double[] a = random.doubles(200, -1, 1).toArray();
        double[] b = random.doubles(200, -1, 1).toArray();
        for (int n = 0; n < 100; n++) {
            int blocks = n & -Simd.BLOCK;
            assertThat(vector.dot(a, 1, b, 2, blocks)).isEqualTo(scalar.dot(a, 1, b, 2, blocks));
            assertThat(vector.sum(a, 1, blocks)).isEqualTo(scalar.sum(a, 1, blocks));
            assertThat(Simd.sum(a, 1, n)).isCloseTo(Arrays.stream(a, 1, n + 1).sum(), within(1e-13));
            assertThat(Simd.dot(a, 1, b, 2, n))
                    .isCloseTo(
                            IntStream.range(0, n)
                                    .mapToDouble(i -> a[i + 1] * b[i + 2])
                                    .sum(),
                            within(1e-13));
        }
    }

    @Test
    void columnsAgreeOnBothPathsAndWithOneColumnAtATime() {
        double[][] columns = new double[Simd.COLUMNS][];
        Arrays.setAll(columns, k -> random.doubles(60, -1, 1).toArray());
        double[] factors = random.doubles(5).toArray();
        double[] x = random.doubles(60).toArray();
        double[] expected = Arrays.copyOfRange(x, 2, 42);
        IntStream.range(0, Simd.COLUMNS).forEach(k -> Simd.axpy(factors[1 + k], columns[k], 3, expected, 0, 40));
        double[][] partialSums = new double[2][Simd.COLUMNS * Simd.BLOCK];
        for (Lanes lanes : List.of(scalar, vector)) {
            double[] sum = new double[40];
            lanes.addColumns(columns, 3, factors, 1, x, 2, sum, 0, 40);
            assertThat(sum).isEqualTo(expected);
            lanes.dotColumns(columns, 3, x, 2, 40, partialSums[lanes == scalar ? 0 : 1], 0);
        }
        assertThat(partialSums[1]).isEqualTo(partialSums[0]);
        for (int n = 0; n < 50; n++) {
            Simd.dotColumns(columns, 3, x, 2, n, partialSums[0], 0);
            for (int k = 0; k < Simd.COLUMNS; k++) {
                assertThat(partialSums[0][k]).isCloseTo(Simd.dot(columns[k], 3, x, 2, n), within(1e-13));
            }
        }
    }

    @Test
    void aSumOfLogarithmsSurvivesAProductThatOverflows() {
        double[] a = random.doubles(100, -40, 60).map(Math::exp).toArray();
        assertThat(vector.productOfOnePlus(a, 1, 24)).isFinite().isEqualTo(scalar.productOfOnePlus(a, 1, 24));
        for (int n = 0; n < 100; n++) {
            assertThat(Simd.sumOfLog1p(a, 1, n))
                    .isCloseTo(Arrays.stream(a, 1, n + 1).map(Math::log1p).sum(), within(1e-11));
        }
    }

    @Test
    void addingRowsIsRepeatedMultiplyAdd() {
        double[] factors = random.doubles(7).toArray();
        double[] x = random.doubles(400).toArray();
        for (int n = 0; n < 45; n++) {
            double[] expected = new double[n];
            for (int i = 0; i < 6 * n; i++) {
                expected[i % n] = Math.fma(factors[1 + i / n], x[3 + i / n * 50 + i % n], expected[i % n]);
            }
            double[] actual = new double[n];
            Simd.addRows(factors, 1, 6, x, 3, 50, actual, 0, n);
            assertThat(actual).isEqualTo(expected);
        }
    }

    @Test
    void elementaryFunctionsAreWithinTwoUlpsOfTheJdk() {
        for (double x : mixed(20_000)) {
            assertClose(Elementary.exp(x), StrictMath.exp(x));
            assertClose(Elementary.log(x, 0), StrictMath.log(x));
            assertClose(Elementary.log(x, 1), StrictMath.log1p(x));
        }
    }

    private static void assertClose(double actual, double expected) {
        if (Double.isFinite(expected)) {
            assertThat(actual).isCloseTo(expected, within(2 * Math.ulp(expected)));
        } else {
            assertThat(Double.valueOf(actual)).isEqualTo(Double.valueOf(expected));
        }
    }

    private double[] mixed(int count) {
        return DoubleStream.generate(() -> random.nextInt(8) == 0
                        ? SPECIAL[random.nextInt(SPECIAL.length)]
                        : random.nextDouble(-1, 1) * Math.pow(10, random.nextDouble(-4, 3)))
                .limit(count)
                .toArray();
    }
}
