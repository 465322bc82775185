package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;

/** Solves L x = b for a lower triangular L. The operator takes the packed triangle and then {@code count} vectors. */
public record Triangular(int size, int count) implements Operator {
    /** Returns X with L X = B, for a matrix or a vector B. Entries of L above the diagonal are not read. */
    public static Value solve(Value lower, Value b) {
        return b.rank() == 1
                ? MatrixValues.flat(solveRows(lower, MatrixValues.asRows(b)))
                : solveRows(lower, b.transposed()).transposed();
    }

    /** Returns X with L' X = B. With the order of rows and columns reversed, L' is lower triangular too. */
    public static Value solveTransposed(Value lower, Value b) {
        int last = MatrixChecks.square("the triangular matrix", lower) - 1;
        Value reversed = Value.matrix(last + 1, last + 1, (i, j) -> lower.get(last - j, last - i));
        return upsideDown(solve(reversed, upsideDown(b)));
    }

    /** Returns the solution for each row of {@code vectors}, as rows. */
    public static Value solveRows(Value lower, Value vectors) {
        int size = MatrixChecks.square("the triangular matrix", lower);
        MatrixChecks.sameSize("the size of the matrix", size, "that of the right-hand side", vectors.columns());
        int count = vectors.rows();
        if (!Inlining.suits((long) size * size) && count >= BlockTriangular.FEWEST_COLUMNS) {
            return MatrixValues.apply(
                            new BlockTriangular(size, count), vectors.transposed(), MatrixValues.packed(lower))
                    .view(0, size, count)
                    .transposed();
        } else if (!Inlining.suits((long) size * size)) {
            return MatrixValues.apply(new Triangular(size, count), MatrixValues.packed(lower), vectors)
                    .view(0, count, size);
        }
        Value scales = MatrixValues.diagonal(lower).map(Real::inverse);
        Value solutions = Value.filled(0, count, size);
        for (int vector = 0; vector < count; vector++) {
            Value x = solutions.item(vector);
            for (int i = 0; i < size; i++) {
                Real known = Products.dot(i, lower.item(i)::get, x::get);
                Real rest = vectors.get(vector, i).minus(known);
                x.set(i, rest.is(0) ? rest : rest.times(scales.get(i)));
            }
        }
        return solutions;
    }

    private static Value upsideDown(Value value) {
        Value matrix = MatrixValues.asColumns(value);
        return Value.matrix(matrix.rows(), matrix.columns(), (i, j) -> matrix.get(matrix.rows() - 1 - i, j))
                .view(0, value.shape());
    }

    @Override
    public int outputs() {
        return size * count;
    }

    @Override
    public double cost(int inputs) {
        return outputs() * (0.3 * size + 20) + inputs;
    }

    @Override
    public Workspace newWorkspace() {
        int vectors = MatrixValues.rowStart(size);
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                // Rows outermost: the vectors' chains of dependent operations then overlap.
                for (int i = 0; i < size; i++) {
                    int row = MatrixValues.rowStart(i);
                    double scale = 1 / in[row + i];
                    for (int x = 0; x < out.length; x += size) {
                        out[x + i] = (in[vectors + x + i] - Simd.dot(in, row, out, x, i)) * scale;
                    }
                }
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                for (int i = size - 1; i >= 0; i--) {
                    int row = MatrixValues.rowStart(i);
                    double scale = 1 / in[row + i];
                    for (int x = 0; x < out.length; x += size) {
                        double adjoint = outAdjoint[x + i] * scale;
                        inAdjoint[vectors + x + i] += adjoint;
                        Simd.axpy(-adjoint, in, row, outAdjoint, x, i);
                        Simd.axpy(-adjoint, out, x, inAdjoint, row, i + 1);
                    }
                }
            }
        };
    }
}
