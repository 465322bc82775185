package io.zhat.stan.graph;

import io.zhat.simd.Simd;

/**
 * A constant matrix times a vector. A trace gets one linear node for each row, which the optimiser can see through.
 * Only a matrix too large to copy that way becomes this operator.
 */
public final class ConstantProduct implements Operator {
    private static final int MAX_TRACED_ENTRIES = 4_000_000;

    private final double[] matrix;
    private final int rows;

    private ConstantProduct(double[] matrix, int rows) {
        this.matrix = matrix;
        this.rows = rows;
    }

    /** Returns the product. The matrix goes by rows, and the caller must not change it afterwards. */
    public static Real[] times(double[] matrix, int rows, Real[] vector) {
        Graph graph = Real.graphOf(vector);
        if (graph == null || graph.isTape() || matrix.length > MAX_TRACED_ENTRIES) {
            return Real.apply(new ConstantProduct(matrix, rows), vector);
        }
        return graph.recordProduct(matrix, rows, vector);
    }

    public double entry(int row, int column) {
        return matrix[row * (matrix.length / rows) + column];
    }

    @Override
    public int outputs() {
        return rows;
    }

    @Override
    public double cost(int inputs) {
        return 0.4 * matrix.length;
    }

    @Override
    public Workspace newWorkspace() {
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                for (int row = 0; row < rows; row++) {
                    out[row] = Simd.dot(matrix, row * in.length, in, 0, in.length);
                }
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                Simd.addRows(outAdjoint, 0, rows, matrix, 0, in.length, inAdjoint, 0, in.length);
            }
        };
    }
}
