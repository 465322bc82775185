package io.zhat.linalg;

import io.zhat.simd.Simd;
import java.util.Arrays;

/**
 * The eigenvalues, in ascending order, and orthonormal eigenvectors of a symmetric matrix, by Householder reduction and
 * implicit QR steps (Golub and Van Loan, section 8.3). Every inner loop runs along a row, which warm-up needs for speed.
 */
public final class SymmetricEigen {
    private static final int MAX_STEPS_PER_VALUE = 60;

    private final int size;
    private final double[] diagonal;
    /** Element i couples i and i + 1. */
    private final double[] coupling;

    private final double[][] vectors;
    private final int[] order;

    private final double[] image;

    /** Makes room for decompositions of one size, which then allocate nothing. */
    public SymmetricEigen(int size) {
        this.size = size;
        diagonal = new double[size];
        coupling = new double[size];
        vectors = new double[size][size];
        order = new int[size];
        image = new double[size];
    }

    /** Decomposes a full symmetric matrix, which is left unchanged. Elements that are not finite give NaN. */
    public static SymmetricEigen of(double[][] matrix) {
        SymmetricEigen eigen = new SymmetricEigen(matrix.length);
        eigen.decompose(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new));
        return eigen;
    }

    /** Decomposes a full symmetric matrix, and overwrites it. */
    public void decompose(double[][] matrix) {
        for (int i = 0; i < size; i++) {
            Arrays.fill(vectors[i], 0);
            vectors[i][i] = 1;
        }
        reduce(matrix);
        diagonalise();
        for (int i = 0; i < size; i++) {
            int rank = i;
            for (; rank > 0 && Double.compare(diagonal[order[rank - 1]], diagonal[i]) > 0; rank--) {
                order[rank] = order[rank - 1];
            }
            order[rank] = i;
        }
    }

    public int size() {
        return size;
    }

    public double value(int index) {
        return diagonal[order[index]];
    }

    /** Returns a copy of the unit eigenvector of {@code value(index)}. */
    public double[] vector(int index) {
        return vectors[order[index]].clone();
    }

    /** Returns one element of {@link #vector}. */
    public double element(int index, int coordinate) {
        return vectors[order[index]][coordinate];
    }

    /** Reflects rows away from the last one up. Row k of {@code a} is left holding its reflector, of squared norm 2. */
    private void reduce(double[][] a) {
        double[] w = image;
        for (int k = size - 1; k > 0; k--) {
            double[] v = a[k];
            diagonal[k] = v[k];
            double norm = Math.copySign(Math.sqrt(Simd.dot(v, 0, v, 0, k)), v[k - 1]);
            coupling[k - 1] = -norm;
            v[k - 1] += norm;
            double scale = norm == 0 ? 0 : 1 / Math.sqrt(norm * v[k - 1]);
            for (int i = 0; i < k; i++) {
                v[i] *= scale;
            }
            for (int i = 0; i < k; i++) {
                w[i] = Simd.dot(a[i], 0, v, 0, k);
            }
            Simd.axpy(-0.5 * Simd.dot(v, 0, w, 0, k), v, 0, w, 0, k);
            for (int i = 0; i < k; i++) {
                Simd.axpy(-v[i], w, 0, a[i], 0, k);
                Simd.axpy(-w[i], v, 0, a[i], 0, k);
            }
        }
        if (size > 0) {
            diagonal[0] = a[0][0];
        }
        for (int k = 1; k < size; k++) {
            for (int i = 0; i < k; i++) {
                Simd.axpy(-Simd.dot(vectors[i], 0, a[k], 0, k), a[k], 0, vectors[i], 0, k);
            }
        }
    }

    private void diagonalise() {
        for (int last = size - 1; last > 0; last--) {
            for (int step = 0; step < MAX_STEPS_PER_VALUE && isCoupled(last - 1); step++) {
                int first = last - 1;
                while (first > 0 && isCoupled(first - 1)) {
                    first--;
                }
                chaseBulge(first, last);
            }
        }
    }

    private boolean isCoupled(int i) {
        return Math.abs(coupling[i]) > 0x1p-53 * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1]));
    }

    /** One QR step with Wilkinson's shift on an unreduced block. */
    private void chaseBulge(int first, int last) {
        double gap = (diagonal[last - 1] - diagonal[last]) / (2 * coupling[last - 1]);
        double shift = diagonal[last] - coupling[last - 1] / (gap + Math.copySign(Math.sqrt(gap * gap + 1), gap));
        double x = diagonal[first] - shift;
        double bulge = coupling[first];
        for (int k = first; k < last; k++) {
            double radius = Math.sqrt(x * x + bulge * bulge);
            double cos = radius == 0 ? 1 : x / radius;
            double sin = radius == 0 ? 0 : bulge / radius;
            if (k > first) {
                coupling[k - 1] = radius;
            }
            double mixed = sin * (diagonal[k + 1] - diagonal[k]) + 2 * cos * coupling[k];
            diagonal[k] += sin * mixed;
            diagonal[k + 1] -= sin * mixed;
            coupling[k] = cos * mixed - coupling[k];
            x = coupling[k];
            if (k + 1 < last) {
                bulge = sin * coupling[k + 1];
                coupling[k + 1] *= cos;
            }
            rotate(vectors[k], vectors[k + 1], cos, sin);
        }
    }

    private static void rotate(double[] a, double[] b, double cos, double sin) {
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            double second = b[i];
            a[i] = cos * first + sin * second;
            b[i] = cos * second - sin * first;
        }
    }
}
