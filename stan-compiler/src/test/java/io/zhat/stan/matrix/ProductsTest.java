package io.zhat.stan.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProductsTest {
    /** The sizes end inside a tile, and pass the edge of a block in each direction. */
    @ParameterizedTest
    @CsvSource({"2, 300, 2", "131, 7, 35", "5, 530, 17"})
    void productsAndTheirAdjointsMatchAPlainLibrary(int rows, int inner, int columns) {
        SplittableRandom random = new SplittableRandom(3);
        double[] a = random.doubles((long) rows * inner).toArray();
        double[] b = random.doubles((long) inner * columns).toArray();
        double[] weights = random.doubles((long) rows * columns).toArray();
        Graph tape = Graph.tape();
        Value left = Value.of(tape.inputs(a)).view(0, rows, inner);
        Value right = Value.of(tape.inputs(b)).view(0, inner, columns);
        Value product = Products.times(left, right);
        double[] adjoints = ReverseSweep.adjoints(tape, product.toReals(), weights);

        assertHolds(product.toDoubles(), 0, matrix(a, inner).multiply(matrix(b, columns)));
        assertHolds(
                adjoints,
                0,
                matrix(weights, columns).multiply(matrix(b, columns).transpose()));
        assertHolds(adjoints, a.length, matrix(a, inner).transpose().multiply(matrix(weights, columns)));
    }

    @ParameterizedTest
    @CsvSource({"40, 300, 3", "131, 7, 35", "9, 60, 16"})
    void productsWithSparseConstantsMatchToo(int rows, int inner, int columns) {
        SplittableRandom random = new SplittableRandom(4);
        double[] a =
                random.doubles((long) rows * inner).map(x -> x < 0.8 ? 0 : x).toArray();
        double[] b = random.doubles((long) inner * columns).toArray();
        double[] weights = random.doubles((long) rows * columns).toArray();
        Graph tape = Graph.tape();
        Value product = Products.times(
                Value.constants(a, rows, inner), Value.of(tape.inputs(b)).view(0, inner, columns));
        assertThat(SparseProductOperator.suits(a)).isTrue();
        assertHolds(product.toDoubles(), 0, matrix(a, inner).multiply(matrix(b, columns)));
        assertHolds(
                ReverseSweep.adjoints(tape, product.toReals(), weights),
                0,
                matrix(a, inner).transpose().multiply(matrix(weights, columns)));
    }

    @ParameterizedTest
    @CsvSource({"1", "4", "7", "45"})
    void blockedEliminationSolvesBothWays(int size) {
        SplittableRandom random = new SplittableRandom(5);
        double[] a = random.doubles((long) size * size, -1, 1).toArray();
        double[] x = random.doubles(size).toArray();
        Lu lu = new Lu(size);
        lu.factor(a);
        double[] plain = matrix(a, size).operate(x);
        double[] turned = matrix(a, size).preMultiply(x);
        lu.solve(plain, 0);
        lu.solveTransposed(turned, 0);
        assertThat(plain).containsExactly(x, within(1e-10));
        assertThat(turned).containsExactly(x, within(1e-10));
    }

    /** One column at a time goes through another operator. */
    @Test
    void aTriangularSystemWithManyColumnsMatchesOneForEach() {
        int size = 23;
        int columns = 19;
        SplittableRandom random = new SplittableRandom(6);
        double[] point = random.doubles((long) size * (size + columns), 0.5, 1).toArray();
        double[] weights = random.doubles((long) size * columns).toArray();
        Graph tape = Graph.tape();
        Value inputs = Value.of(tape.inputs(point));
        Value lower = inputs.view(0, size, size);
        Value vectors = inputs.view(size * size, columns, size);
        Value together = Triangular.solveRows(lower, vectors);
        Value apart = MatrixValues.mapRows(vectors, size, vector -> Triangular.solve(lower, vector));
        assertThat(together.toDoubles()).containsExactly(apart.toDoubles(), within(1e-10));
        assertThat(Arrays.copyOf(ReverseSweep.adjoints(tape, together.toReals(), weights), point.length))
                .containsExactly(
                        Arrays.copyOf(ReverseSweep.adjoints(tape, apart.toReals(), weights), point.length),
                        within(1e-9));
    }

    private static RealMatrix matrix(double[] entries, int columns) {
        double[][] rows = new double[entries.length / columns][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(entries, i * columns, (i + 1) * columns));
        return MatrixUtils.createRealMatrix(rows);
    }

    private static void assertHolds(double[] actual, int start, RealMatrix expected) {
        double[] entries = Arrays.stream(expected.getData())
                .flatMapToDouble(Arrays::stream)
                .toArray();
        assertThat(Arrays.copyOfRange(actual, start, start + entries.length)).containsExactly(entries, within(1e-10));
    }
}
