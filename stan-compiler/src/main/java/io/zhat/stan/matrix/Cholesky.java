package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Value;

/** The factor L of A = L L'. As an operator it maps one packed lower triangle to another. */
public record Cholesky(String name, int size) implements Operator {
    /** Returns the factor, and rejects a matrix that is not symmetric and positive definite. */
    public static Value factor(String name, Value matrix) {
        int size = MatrixChecks.symmetric(name, matrix);
        if (Inlining.suits((long) size * size * size / 6)) {
            return formula(name, matrix);
        }
        Value packed = MatrixValues.apply(new Cholesky(name, size), MatrixValues.packed(matrix));
        Value factor =
                Value.matrix(size, size, (i, j) -> j <= i ? packed.get(MatrixValues.rowStart(i) + j) : Real.ZERO);
        for (int i = 0; i < size; i++) {
            factor.get(i, i).assume(Range.NON_NEGATIVE);
        }
        return factor;
    }

    /** Returns the log determinant of L L'. */
    public static Real logDeterminant(Value factor) {
        return Reductions.sumOfLogs(MatrixValues.diagonal(factor)).times(2);
    }

    /** Returns the inverse of L L'. */
    public static Value inverse(Value factor) {
        return Products.timesOwnTranspose(Triangular.solveRows(factor, MatrixValues.identity(factor.rows())));
    }

    /** Returns X with L L' X = B, for a matrix or a vector B. */
    public static Value solve(Value factor, Value b) {
        return Triangular.solveTransposed(factor, Triangular.solve(factor, b));
    }

    private static Value formula(String name, Value matrix) {
        Value factor = Value.filled(0, matrix.shape());
        for (int j = 0; j < matrix.rows(); j++) {
            Value row = factor.item(j);
            Real pivot = matrix.get(j, j).minus(Reductions.sumOfSquares(row.view(0, j)));
            Checks.require(pivot.greaterThan(0), () -> indefinite(name));
            factor.set(j, j, pivot.sqrt());
            Real scale = factor.get(j, j).inverse();
            for (int i = j + 1; i < matrix.rows(); i++) {
                Real known = Products.dot(j, factor.item(i)::get, row::get);
                factor.set(i, j, matrix.get(i, j).minus(known).times(scale));
            }
        }
        return factor;
    }

    private static String indefinite(String name) {
        return name + " is not positive definite";
    }

    @Override
    public int outputs() {
        return MatrixValues.rowStart(size);
    }

    @Override
    public double cost(int inputs) {
        return 0.1 * size * size * size + 8.0 * inputs;
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    /**
     * Works on U = L', so that both sweeps add multiples of whole rows. Rows go in groups as high as a tile: first a
     * product brings in all finished rows, and then the group's own rows follow one by one.
     */
    private final class Scratch implements Workspace {
        private static final int GROUP = Simd.TILE_ROWS;

        private final double[] upper = new double[size * size + Simd.TILE_COLUMNS];

        /** The adjoint of A as a symmetric matrix, with its diagonal doubled. */
        private final double[] adjoint = new double[upper.length];

        private final int[] rowStarts = new int[GROUP];
        private final double[] tile = new double[GROUP * Simd.TILE_COLUMNS];

        @Override
        public void forward(double[] in, double[] out) {
            for (int top = 0; top < size; top += GROUP) {
                int end = Math.min(size, top + GROUP);
                loadColumns(in, upper, top, end);
                for (int row = 0; row < GROUP; row++) {
                    rowStarts[row] = MatrixValues.rowStart(Math.min(top + row, end - 1));
                }
                subtractProduct(out, upper, 0, top, top, end, top);
                for (int j = top; j < end; j++) {
                    finishRow(top, j, out);
                }
            }
        }

        private void finishRow(int top, int j, double[] out) {
            int row = j * size;
            for (int k = top; k < j; k++) {
                Simd.axpy(-upper[k * size + j], upper, k * size + j, upper, row + j, size - j);
            }
            if (!(upper[row + j] > 0)) {
                throw new Rejection(indefinite(name));
            }
            double scale = 1 / Math.sqrt(upper[row + j]);
            for (int i = j, entry = MatrixValues.rowStart(j) + j; i < size; entry += ++i) {
                upper[row + i] *= scale;
                out[entry] = upper[row + i];
            }
        }

        /** The reverse of the forward loop (Murray 2016, arXiv 1602.07527, section 3). */
        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            for (int end = size; end > 0; end -= GROUP) {
                int top = Math.max(0, end - GROUP);
                loadColumns(outAdjoint, adjoint, top, end);
                for (int row = 0; row < GROUP; row++) {
                    rowStarts[row] = Math.min(top + row, end - 1) * size + end;
                }
                subtractProduct(upper, adjoint, end, size - end, top, end, end);
                for (int j = end - 1; j >= top; j--) {
                    finishAdjointRow(j, end, inAdjoint);
                }
            }
        }

        private void finishAdjointRow(int j, int end, double[] inAdjoint) {
            int row = j * size;
            int next = j + 1;
            for (int k = next; k < end; k++) {
                Simd.axpy(-upper[row + k], adjoint, k * size + end, adjoint, row + end, size - end);
                adjoint[row + k] -= Simd.dot(upper, row + next, adjoint, k * size + next, size - next);
            }
            double scale = 1 / upper[row + j];
            adjoint[row + j] -= scale * Simd.dot(upper, row + next, adjoint, row + next, size - next);
            inAdjoint[MatrixValues.rowStart(j) + j] -= 0.5 * scale * adjoint[row + j]; // the loop adds it doubled
            for (int i = j, entry = MatrixValues.rowStart(j) + j; i < size; entry += ++i) {
                double scaled = adjoint[row + i] * scale;
                adjoint[row + i] = scaled;
                adjoint[i * size + j] = scaled;
                inAdjoint[entry] += scaled;
            }
        }

        /** Copies a group of columns of a packed triangle into rows. */
        private void loadColumns(double[] packed, double[] rows, int top, int end) {
            for (int j = top; j < end; j++) {
                for (int i = j, entry = MatrixValues.rowStart(j) + j; i < size; entry += ++i) {
                    rows[j * size + i] = packed[entry];
                }
            }
        }

        /** From a group of rows, takes {@code depth} finished rows times the factors at {@link #rowStarts}. */
        private void subtractProduct(
                double[] factors, double[] rows, int finished, int depth, int top, int end, int firstColumn) {
            for (int column = firstColumn; depth > 0 && column < size; column += Simd.TILE_COLUMNS) {
                Simd.multiplyTile(factors, rowStarts, 1, rows, finished * size + column, size, depth, tile);
                int width = Math.min(Simd.TILE_COLUMNS, size - column);
                for (int j = top; j < end; j++) {
                    Simd.axpy(-1, tile, (j - top) * Simd.TILE_COLUMNS, rows, j * size + column, width);
                }
            }
        }
    }
}
