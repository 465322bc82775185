package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.value.Value;
import java.util.Arrays;

/** C = A B for a constant A that is mostly zeros, such as indicators or images. The input is B. */
final class SparseProductOperator implements Operator {
    /** A stored entry costs about twice what one of a dense product does. */
    private static final double MAX_DENSITY = 0.35;

    private final CompressedRows matrix;
    private final CompressedRows transposed;
    private final int columns;

    /** The entries of a matrix that are not 0, by rows, with an entry 0 added to each row of odd length. */
    private static final class CompressedRows {
        final int[] ends;
        final double[] entries;

        /** For each entry, where its row of the other factor starts. */
        final int[] starts;

        CompressedRows(int rows, int inner, int columns, Multiplier.Layout layout, double[] dense) {
            ends = new int[rows];
            entries = new double[countNonZeros(dense) + rows];
            starts = new int[entries.length];
            int count = 0;
            for (int row = 0; row < rows; row++) {
                for (int k = 0; k < inner; k++) {
                    if (dense[layout.at(row, k)] != 0) {
                        entries[count] = dense[layout.at(row, k)];
                        starts[count++] = k * columns;
                    }
                }
                if (count % 2 == 1) {
                    starts[count++] = inner * columns; // the zeros after the other factor
                }
                ends[row] = count;
            }
        }

        /** Writes whole tiles, so each row spills into the next, and the last into the padding. */
        void multiply(double[] other, int columns, double[] product) {
            for (int row = 0, from = 0; row < ends.length; from = ends[row++]) {
                for (int j = 0; j < columns; j += Simd.TILE_COLUMNS) {
                    Simd.combineRows(entries, starts, from, ends[row], other, j, product, row * columns + j);
                }
            }
        }
    }

    SparseProductOperator(int rows, int inner, int columns, double[] dense) {
        this.columns = columns;
        Multiplier.Layout layout = Multiplier.Layout.byRows(0, inner);
        matrix = new CompressedRows(rows, inner, columns, layout, dense);
        transposed = new CompressedRows(inner, rows, columns, layout.transposed(), dense);
    }

    static boolean suits(double[] dense) {
        return countNonZeros(dense) <= MAX_DENSITY * dense.length;
    }

    private static int countNonZeros(double[] dense) {
        return (int) Arrays.stream(dense).filter(entry -> entry != 0).count();
    }

    @Override
    public int outputs() {
        return Value.sizeOf(new int[] {matrix.ends.length, columns});
    }

    @Override
    public double cost(int inputs) {
        return 0.15 * matrix.entries.length * (columns + Simd.TILE_COLUMNS) + 2.0 * (inputs + outputs());
    }

    @Override
    public Workspace newWorkspace() {
        int padding = columns + Simd.TILE_COLUMNS;
        double[] right = new double[transposed.ends.length * columns + padding];
        double[] adjoint = new double[outputs() + padding];
        double[] product = new double[Math.max(right.length, adjoint.length)];
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                System.arraycopy(in, 0, right, 0, in.length);
                matrix.multiply(right, columns, product);
                System.arraycopy(product, 0, out, 0, out.length);
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                System.arraycopy(outAdjoint, 0, adjoint, 0, out.length);
                transposed.multiply(adjoint, columns, product);
                Simd.axpy(1, product, 0, inAdjoint, 0, in.length);
            }
        };
    }
}
