package io.zhat.stan.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.tree.Constraint.Kind;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TransformTest {
    private static int[] shape(Kind kind) {
        return switch (kind) {
            case CORR_MATRIX, COV_MATRIX, CHOLESKY_FACTOR_CORR -> new int[] {4, 4};
            case CHOLESKY_FACTOR_COV -> new int[] {4, 3};
            default -> new int[] {3, 4};
        };
    }

    /** The entries that determine the others, which the density is a density of. */
    private static boolean isFree(Kind kind, int row, int column) {
        return switch (kind) {
            case SIMPLEX, ROW_STOCHASTIC_MATRIX -> column < 3;
            case COLUMN_STOCHASTIC_MATRIX -> row < 2;
            case CORR_MATRIX, CHOLESKY_FACTOR_CORR -> column < row;
            case COV_MATRIX, CHOLESKY_FACTOR_COV -> column <= row;
            default -> true;
        };
    }

    private static Transform transform(Kind kind) {
        double infinity = Double.POSITIVE_INFINITY;
        Value lower = Value.constants(new double[] {-1, 2, -infinity, -infinity}, 4);
        Value upper = Value.constants(new double[] {3, infinity, 1, infinity}, 4);
        return Transform.of(Type.MATRIX, kind, shape(kind), lower, upper, Value.of(1), Value.of(3));
    }

    private static double[] point(Kind kind) {
        return new SplittableRandom(7)
                .doubles(Transform.dimension(kind, shape(kind)), -1.5, 1.5)
                .toArray();
    }

    private static Value constrained(Kind kind) {
        return transform(kind).constrain(Real.constants(point(kind)), term -> {});
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"UNIT_VECTOR", "SUM_TO_ZERO_VECTOR", "SUM_TO_ZERO_MATRIX"})
    void logJacobianIsThatOfTheNumericalDeterminant(Kind kind) {
        double[] point = point(kind);
        double[][] jacobian = new double[point.length][];
        for (int k = 0; k < point.length; k++) {
            Value difference = MatrixValues.minus(shifted(kind, k, 1e-6), shifted(kind, k, -1e-6));
            jacobian[k] = IntStream.range(0, difference.size())
                    .filter(i -> isFree(kind, i / difference.columns(), i % difference.columns()))
                    .mapToDouble(i -> difference.get(i).value() / 2e-6)
                    .toArray();
        }
        List<Real> terms = new ArrayList<>();
        transform(kind).constrain(Graph.tape().inputs(point), terms::add);
        double determinant = new LUDecomposition(MatrixUtils.createRealMatrix(jacobian)).getDeterminant();
        assertThat(Real.sum(terms.toArray(Real[]::new)).value())
                .isCloseTo(Math.log(Math.abs(determinant)), within(1e-6));
    }

    private static Value shifted(Kind kind, int coordinate, double step) {
        double[] point = point(kind);
        point[coordinate] += step;
        return transform(kind).constrain(Real.constants(point), term -> {});
    }

    @ParameterizedTest
    @EnumSource(names = {"SUM_TO_ZERO_VECTOR", "SUM_TO_ZERO_MATRIX"})
    void sumsToZeroKeepLengths(Kind kind) {
        assertThat(Reductions.sumOfSquares(constrained(kind)).value())
                .isCloseTo(Arrays.stream(point(kind)).map(x -> x * x).sum(), within(1e-12));
    }

    @ParameterizedTest
    @EnumSource
    void valuesAreValidAndSurviveARoundTrip(Kind kind) {
        Value value = constrained(kind);
        transform(kind).check("x", value);
        Value again = transform(kind).constrain(Real.constants(transform(kind).unconstrain(value)), term -> {});
        assertThat(again.toDoubles()).containsExactly(value.toDoubles(), within(1e-12));
    }

    @ParameterizedTest
    @EnumSource
    void aSpoiltValueIsRejectedByName(Kind kind) {
        Value value = constrained(kind).copy();
        value.set(1, 1, Real.of(-9));
        assertThatThrownBy(() -> transform(kind).check("theta", value))
                .isInstanceOf(Rejection.class)
                .hasMessageContaining("theta");
    }

    @Test
    void matricesGoByColumnsAndArraysByRows() {
        Real[] free = Real.constants(new double[] {1, 2, 3, 4, 5, 6});
        for (Type type : List.of(Type.MATRIX, Type.VECTOR.array(1))) {
            Transform transform = Transform.of(type, Kind.ELEMENTWISE, new int[] {2, 3}, null, null, null, null);
            assertThat(transform.constrain(free, term -> {}))
                    .hasToString(type.equals(Type.MATRIX) ? "[[1,3,5],[2,4,6]]" : "[[1,2,3],[4,5,6]]");
        }
    }

    @Test
    void theLastPartOfASimplexKeepsItsDigits() {
        Transform simplex = Transform.of(Type.VECTOR, Kind.SIMPLEX, new int[] {2}, null, null, null, null);
        Value parts = simplex.constrain(Real.constants(new double[] {100}), term -> {});
        assertThat(parts.get(1).value()).isCloseTo(Math.exp(-100), withinPercentage(1e-10));
    }

    @Test
    void impossibleSizesAreRejected() {
        assertThatThrownBy(() -> Transform.dimension(Kind.SIMPLEX, new int[] {0}))
                .isInstanceOf(Rejection.class);
        assertThatThrownBy(() -> Transform.dimension(Kind.CHOLESKY_FACTOR_COV, new int[] {2, 3}))
                .isInstanceOf(Rejection.class);
    }
}
