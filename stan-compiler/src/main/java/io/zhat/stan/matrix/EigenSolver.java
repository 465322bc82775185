package io.zhat.stan.matrix;

import io.zhat.stan.graph.Rejection;

/** The core's eigendecomposition on the arrays of {@link SymmetricEigen}. */
final class EigenSolver {
    private final int size;
    private final double[][] matrix;
    private final io.zhat.linalg.SymmetricEigen eigen;

    EigenSolver(int size) {
        this.size = size;
        matrix = new double[size][size];
        eigen = new io.zhat.linalg.SymmetricEigen(size);
    }

    void solve(double[] packed, double[] out) {
        double largest = 0;
        for (double entry : packed) {
            largest = Math.max(largest, Math.abs(entry));
        }
        if (!Double.isFinite(largest)) {
            throw new Rejection("the matrix must be finite");
        }
        // With entries near 1, no square overflows.
        double scale = largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                matrix[i][j] = scale * packed[MatrixValues.rowStart(i) + j];
                matrix[j][i] = matrix[i][j];
            }
        }
        eigen.decompose(matrix);
        for (int rank = 0; rank < size; rank++) {
            out[size * size + rank] = eigen.value(rank) / scale;
            double sign = eigen.element(rank, 0) < 0 ? -1 : 1;
            for (int i = 0; i < size; i++) {
                out[rank * size + i] = sign * eigen.element(rank, i);
            }
        }
    }
}
