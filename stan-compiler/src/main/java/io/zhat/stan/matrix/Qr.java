package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.Arrays;

/**
 * A = Q R with orthonormal columns in Q and no negative entry on the diagonal of R. The operator takes the columns of a
 * matrix that is not wide, and gives the columns of Q and then the rows of R.
 */
public record Qr(int rows, int columns) implements Operator {
    /** Returns the Q with as many columns as the matrix has rows or columns, whichever is less. */
    public static Value thinQ(Value matrix) {
        int rank = Math.min(matrix.rows(), matrix.columns());
        return decompose(matrix, rank).view(0, rank, matrix.rows()).transposed();
    }

    public static Value thinR(Value matrix) {
        int rank = Math.min(matrix.rows(), matrix.columns());
        Value r = rank == matrix.columns()
                ? decompose(matrix, rank).view(rank * matrix.rows(), rank, rank)
                : Products.times(thinQ(matrix).transposed(), matrix);
        return Value.matrix(rank, matrix.columns(), (i, j) -> j >= i ? r.get(i, j) : Real.ZERO);
    }

    /** Returns a square Q, by completing the matrix with columns of the identity. */
    public static Value fullQ(Value matrix) {
        return thinQ(Value.matrix(
                matrix.rows(), matrix.rows(), (i, j) -> j < matrix.columns() ? matrix.get(i, j) : Real.of(i == j)));
    }

    public static Value fullR(Value matrix) {
        Value thin = thinR(matrix);
        return Value.matrix(matrix.rows(), matrix.columns(), (i, j) -> i < thin.rows() ? thin.get(i, j) : Real.ZERO);
    }

    private static Value decompose(Value matrix, int columns) {
        return MatrixValues.apply(
                new Qr(matrix.rows(), columns), matrix.transposed().view(0, columns * matrix.rows()));
    }

    @Override
    public int outputs() {
        return columns * (rows + columns);
    }

    @Override
    public double cost(int inputs) {
        return inputs * (columns + 5.0);
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final int r = rows * columns;
        private final double[] reflectors = new double[rows * columns];
        private final double[] mixing = new double[columns * columns];

        @Override
        public void forward(double[] in, double[] out) {
            System.arraycopy(in, 0, reflectors, 0, r);
            Arrays.fill(out, 0);
            for (int j = 0; j < columns; j++) {
                double diagonal = Reflector.make(reflectors, j * rows + j, rows - j);
                double sign = diagonal < 0 ? -1 : 1;
                out[r + j * columns + j] = sign * diagonal;
                for (int k = j + 1; k < columns; k++) {
                    Reflector.apply(reflectors, j * rows + j, reflectors, k * rows + j, rows - j);
                    out[r + j * columns + k] = sign * reflectors[k * rows + j];
                }
                out[j * rows + j] = sign;
                for (int k = j; k >= 0; k--) {
                    Reflector.apply(reflectors, k * rows + k, out, j * rows + k, rows - k);
                }
            }
        }

        /** dA = (dQ + Q S) R'^-1, where S mirrors the lower triangle of R dR' - dQ' Q (Seeger et al. 2017). */
        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            for (int i = 0; i < columns; i++) {
                for (int j = 0; j <= i; j++) {
                    mixing[i * columns + j] = Simd.dot(out, r + i * columns, outAdjoint, r + j * columns, columns)
                            - Simd.dot(outAdjoint, i * rows, out, j * rows, rows);
                    mixing[j * columns + i] = mixing[i * columns + j];
                }
            }
            for (int j = columns - 1; j >= 0; j--) {
                Simd.addRows(mixing, j * columns, columns, out, 0, rows, outAdjoint, j * rows, rows);
                double scale = 1 / out[r + j * columns + j];
                Simd.axpy(scale, outAdjoint, j * rows, inAdjoint, j * rows, rows);
                for (int i = 0; i < j; i++) {
                    Simd.axpy(-scale * out[r + i * columns + j], outAdjoint, j * rows, outAdjoint, i * rows, rows);
                }
            }
        }
    }
}
