package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;

/**
 * Solves L X = B for a lower triangular L and many columns, by operations on whole rows of X. The operator takes B by
 * rows and then the packed triangle.
 */
record BlockTriangular(int size, int columns) implements Operator {
    /** A shorter row runs in scalar loops, and {@link Triangular} is quicker. */
    static final int FEWEST_COLUMNS = 2 * Simd.BLOCK;

    @Override
    public int outputs() {
        return size * columns;
    }

    @Override
    public double cost(int inputs) {
        return outputs() * (0.15 * size + 5) + inputs;
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final Multiplier.Layout wide = Multiplier.Layout.byRows(0, columns);
        private final Multiplier outer =
                new Multiplier(size, columns, size, wide, wide.transposed(), Multiplier.Layout.byRows(0, size));
        private final double[] factors = new double[size];
        private final double[] product = new double[size * size];

        @Override
        public void forward(double[] in, double[] out) {
            for (int i = 0; i < size; i++) {
                double scale = 1 / in[entry(i, i)];
                for (int k = 0; k < i; k++) {
                    factors[k] = -scale * in[entry(i, k)];
                }
                scaleRow(i, scale, in, out);
                Simd.addRows(factors, 0, i, out, 0, columns, out, i * columns, columns);
            }
        }

        /** The adjoint of B solves the transposed system, and that of L is minus it times X'. */
        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            for (int i = size - 1; i >= 0; i--) {
                double scale = 1 / in[entry(i, i)];
                for (int k = i + 1; k < size; k++) {
                    factors[k] = -scale * in[entry(k, i)];
                }
                scaleRow(i, scale, outAdjoint, outAdjoint);
                Simd.addRows(
                        factors,
                        i + 1,
                        size - i - 1,
                        outAdjoint,
                        (i + 1) * columns,
                        columns,
                        outAdjoint,
                        i * columns,
                        columns);
            }
            Simd.axpy(1, outAdjoint, 0, inAdjoint, 0, out.length);
            outer.multiply(outAdjoint, out, product);
            for (int i = 0; i < size; i++) {
                Simd.axpy(-1, product, i * size, inAdjoint, entry(i, 0), i + 1);
            }
        }

        private void scaleRow(int row, double scale, double[] from, double[] to) {
            for (int j = row * columns; j < (row + 1) * columns; j++) {
                to[j] = scale * from[j];
            }
        }

        private int entry(int row, int column) {
            return outputs() + MatrixValues.rowStart(row) + column;
        }
    }
}
