package io.zhat.linalg;

import io.zhat.simd.Simd;

/** Least squares whose regressors enter and leave one at a time, by the sweep operator (Goodnight 1979). */
public final class SweptRegression {
    /** A regressor with less of its sum of squares unexplained by the others is collinear with them. */
    private static final double COLLINEAR = 1e-10;

    private final int response;
    private final double[][] table;
    private final double[] norms;
    private final boolean[] included;

    /** Starts with no regressor included. The last column is the response. */
    public SweptRegression(double[][] columns) {
        response = columns.length - 1;
        table = Matrices.gram(columns);
        norms = new double[columns.length];
        included = new boolean[response];
        for (int j = 0; j <= response; j++) {
            norms[j] = Math.sqrt(table[j][j]);
        }
        for (int j = 0; j <= response; j++) {
            for (int k = 0; k <= response; k++) {
                double norm = norms[j] * norms[k];
                table[j][k] = norm > 0 ? table[j][k] / norm : 0;
            }
        }
    }

    /** Includes a regressor, unless it is collinear with those that are included. */
    public void include(int j) {
        if (!included[j] && table[j][j] > COLLINEAR) {
            sweep(j);
        }
    }

    public void exclude(int j) {
        if (included[j]) {
            sweep(j);
        }
    }

    public boolean includes(int j) {
        return included[j];
    }

    /** Returns 0 for a regressor that is not included. */
    public double coefficient(int j) {
        return included[j] ? table[j][response] * norms[response] / norms[j] : 0;
    }

    /** Returns the share of the response's sum of squares that is left. */
    public double unexplained() {
        return Math.max(0, table[response][response]);
    }

    /** Returns how much {@link #unexplained()} would rise without this included regressor. */
    public double contribution(int j) {
        return table[j][response] * table[j][response] / table[j][j];
    }

    /** Returns the response's sum of squares. */
    public double total() {
        return norms[response] * norms[response];
    }

    /** This form of the operator is its own inverse. */
    private void sweep(int j) {
        double[] row = table[j];
        double pivot = row[j];
        for (int k = 0; k < row.length; k++) {
            row[k] /= pivot;
        }
        for (int i = 0; i < table.length; i++) {
            if (i != j) {
                double multiple = table[i][j];
                Simd.axpy(-multiple, row, 0, table[i], 0, row.length);
                table[i][j] = -multiple / pivot;
            }
        }
        row[j] = 1 / pivot;
        included[j] = !included[j];
    }
}
