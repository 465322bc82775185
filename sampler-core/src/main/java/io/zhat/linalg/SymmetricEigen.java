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

    /** The rows of these are padded with zeros to whole blocks, so that no vector loop has a scalar tail. */
    private final int stride;

    private final double[] reduced;
    private final double[] rotation;
    private final double[] image;

    /** Makes room for decompositions of one size, which then allocate nothing. */
    public SymmetricEigen(int size) {
        this.size = size;
        diagonal = new double[size];
        coupling = new double[size];
        vectors = new double[size][size];
        order = new int[size];
        stride = padded(size);
        reduced = new double[size * stride];
        rotation = new double[size * stride];
        image = new double[stride];
    }

    /** Decomposes a full symmetric matrix, which is left unchanged. Elements that are not finite give NaN. */
    public static SymmetricEigen of(double[][] matrix) {
        SymmetricEigen eigen = new SymmetricEigen(matrix.length);
        eigen.decompose(matrix);
        return eigen;
    }

    /** As {@link #of}, in the room of this one. */
    public void decompose(double[][] matrix) {
        for (int i = 0; i < size; i++) {
            System.arraycopy(matrix[i], 0, reduced, i * stride, size);
        }
        reduce();
        accumulate();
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

    /** Reflects rows away from the last one up. Row k is left holding its reflector v, of squared norm 2. */
    private void reduce() {
        double[] a = reduced;
        for (int k = size - 1; k > 0; k--) {
            int v = k * stride;
            int length = padded(k);
            diagonal[k] = a[v + k];
            Arrays.fill(a, v + k, v + stride, 0);
            double norm = Math.copySign(Math.sqrt(Simd.dot(a, v, a, v, length)), a[v + k - 1]);
            coupling[k - 1] = -norm;
            a[v + k - 1] += norm;
            double scale = norm == 0 ? 0 : 1 / Math.sqrt(norm * a[v + k - 1]);
            for (int i = 0; i < k; i++) {
                a[v + i] *= scale;
            }
            combineRows(k, a);
            Simd.axpy(-0.5 * Simd.dot(a, v, image, 0, length), a, v, image, 0, length);
            for (int i = 0; i < k; i++) {
                Simd.axpy(-a[v + i], image, 0, a, i * stride, length);
                Simd.axpy(-image[i], a, v, a, i * stride, length);
            }
        }
        if (size > 0) {
            diagonal[0] = a[0];
        }
    }

    /** Multiplies the reflectors together, and makes the product's columns the vectors. */
    private void accumulate() {
        Arrays.fill(rotation, 0);
        for (int k = 0; k < size; k++) {
            rotation[k * stride + k] = 1;
            combineRows(k, rotation);
            for (int i = 0; i < k; i++) {
                Simd.axpy(-reduced[k * stride + i], image, 0, rotation, i * stride, padded(k));
            }
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                vectors[i][j] = rotation[j * stride + i];
            }
        }
    }

    /** Makes {@link #image} the product of reflector k and the matrix's first k rows and columns. */
    private void combineRows(int k, double[] matrix) {
        Arrays.fill(image, 0);
        Simd.addRows(reduced, k * stride, k, matrix, 0, stride, image, 0, padded(k));
        Arrays.fill(image, k, stride, 0);
    }

    /** Vector loops start at two blocks. A short row is quicker as it is. */
    private static int padded(int length) {
        return length < Simd.BLOCK ? length : Math.max(2 * Simd.BLOCK, (length + Simd.BLOCK - 1) & -Simd.BLOCK);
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
