package io.zhat.linalg;

import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/** The factor L of a positive definite matrix A = L L'. Immutable. */
public final class Cholesky implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Row i has i + 1 elements. */
    private final double[][] lower;

    private Cholesky(double[][] lower) {
        this.lower = lower;
    }

    /** Factors a matrix, reading only its lower triangle. Empty if it is not finite and positive definite. */
    public static Optional<Cholesky> of(double[][] matrix) {
        double[][] lower = new double[matrix.length][];
        for (int i = 0; i < lower.length; i++) {
            double[] row = new double[i + 1];
            for (int j = 0; j < i; j++) {
                row[j] = (matrix[i][j] - Simd.dot(row, 0, lower[j], 0, j)) / lower[j][j];
            }
            double pivot = matrix[i][i] - Simd.dot(row, 0, row, 0, i);
            if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                return Optional.empty();
            }
            row[i] = Math.sqrt(pivot);
            lower[i] = row;
        }
        return Optional.of(new Cholesky(lower));
    }

    public static Cholesky read(StateReader in) {
        return new Cholesky(in.readList(in::readDoubles).toArray(double[][]::new));
    }

    public void write(StateWriter out) {
        out.writeList(Arrays.asList(lower), out::writeDoubles);
    }

    public int dimension() {
        return lower.length;
    }

    /** Returns an element of L. */
    public double get(int row, int column) {
        return column > row ? 0 : lower[row][column];
    }

    /** Returns the log determinant of A. */
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < lower.length; i++) {
            sum += PortableMath.log(lower[i][i]);
        }
        return 2 * sum;
    }

    /** Sets {@code out} to L x. They may be one array. */
    public void multiply(double[] x, double[] out) {
        for (int i = lower.length - 1; i >= 0; i--) {
            out[i] = Simd.dot(lower[i], 0, x, 0, i + 1);
        }
    }

    /** Sets {@code out} to L' x. They may be one array. */
    public void multiplyTransposed(double[] x, double[] out) {
        for (int i = 0; i < lower.length; i++) {
            double factor = x[i];
            out[i] = 0;
            Simd.axpy(factor, lower[i], 0, out, 0, i + 1);
        }
    }

    /** Replaces x by the solution y of L y = x. */
    public void solveLower(double[] x) {
        for (int i = 0; i < lower.length; i++) {
            x[i] = (x[i] - Simd.dot(lower[i], 0, x, 0, i)) / lower[i][i];
        }
    }

    /** Replaces x by the solution y of L' y = x. */
    public void solveTransposed(double[] x) {
        for (int i = lower.length - 1; i >= 0; i--) {
            x[i] /= lower[i][i];
            Simd.axpy(-x[i], lower[i], 0, x, 0, i);
        }
    }

    /** Replaces x by the solution y of A y = x. */
    public void solve(double[] x) {
        solveLower(x);
        solveTransposed(x);
    }

    /** Returns the inverse of A. */
    public double[][] inverse() {
        double[][] inverse = Matrices.identity(lower.length);
        for (double[] row : inverse) {
            solve(row);
        }
        return inverse;
    }
}
