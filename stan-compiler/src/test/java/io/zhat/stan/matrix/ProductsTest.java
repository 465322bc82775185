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
