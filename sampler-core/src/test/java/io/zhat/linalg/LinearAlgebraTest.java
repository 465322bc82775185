package io.zhat.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearAlgebraTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 40})
    void choleskyAgreesWithLuDecomposition(int size) {
        double[][] matrix = Matrices.gram(rows(size, size + 3));
        Cholesky factor = Cholesky.of(matrix).orElseThrow();
        LUDecomposition lu = new LUDecomposition(MatrixUtils.createRealMatrix(matrix));
        assertThat(factor.logDeterminant()).isCloseTo(Math.log(lu.getDeterminant()), within(1e-9));
        assertThat(distance(factor.inverse(), lu.getSolver().getInverse())).isLessThan(1e-8);
        double[] x = rows(1, size)[0];
        double[] expected = Matrices.times(matrix, x);
        factor.multiplyTransposed(x, x);
        factor.multiply(x, x);
        assertThat(x).containsExactly(expected, within(1e-10));
    }

    @Test
    void choleskyRefusesWhatIsNotPositiveDefinite() {
        assertThat(Cholesky.of(new double[][] {{1, 2}, {2, 1}})).isEmpty();
        assertThat(Cholesky.of(new double[][] {{Double.NaN}})).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 5", "9, 12", "40, 50", "30, 4"})
    void eigenpairsAreOrthonormalAndAgreeWithCommonsMath(int size, int rank) {
        double[][] matrix = Matrices.gram(rows(size, rank));
        SymmetricEigen eigen = SymmetricEigen.of(matrix);
        double[] expected = new EigenDecomposition(MatrixUtils.createRealMatrix(matrix)).getRealEigenvalues();
        double[][] vectors = IntStream.range(0, size).mapToObj(eigen::vector).toArray(double[][]::new);
        for (int k = 0; k < size; k++) {
            double value = eigen.value(k);
            assertThat(value).isCloseTo(expected[size - 1 - k], within(1e-10));
            assertThat(Matrices.times(matrix, vectors[k]))
                    .containsExactly(
                            Arrays.stream(vectors[k]).map(v -> value * v).toArray(), within(1e-10));
        }
        assertThat(distance(Matrices.gram(vectors), MatrixUtils.createRealIdentityMatrix(size)))
                .isLessThan(1e-12);
    }

    @Test
    void eigenvaluesOfADiagonalMatrixAreItsElements() {
        SymmetricEigen eigen = SymmetricEigen.of(new double[][] {{3, 0, 0}, {0, -1, 0}, {0, 0, 0}});
        assertThat(IntStream.range(0, 3).mapToDouble(eigen::value).toArray()).containsExactly(-1, 0, 3);
    }

    @Test
    void mergedRunningCovariancesAgreeWithTwoPasses() {
        double[][] draws = rows(50, 4);
        RunningCovariance first = RunningCovariance.full(4);
        RunningCovariance second = RunningCovariance.full(4);
        for (int i = 0; i < draws.length; i++) {
            (i < 20 ? first : second).add(draws[i], 2.5);
        }
        first.addAll(second);
        assertThat(distance(first.covariance(), new Covariance(draws, false).getCovarianceMatrix()))
                .isLessThan(1e-13);
    }

    private double[][] rows(int count, int length) {
        return Stream.generate(() -> random.doubles(length, -1, 1).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }

    private static double distance(double[][] actual, RealMatrix expected) {
        return MatrixUtils.createRealMatrix(actual).subtract(expected).getFrobeniusNorm();
    }
}
