package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;

/** Householder's reduction to tridiagonal form, then implicit QR steps (Golub and Van Loan 2013, section 8.3). */
final class EigenSolver {
    private static final int MAX_STEPS_FOR_EACH_VALUE = 60;
    private static final double EPSILON = Math.ulp(1.0);

    private final int size;
    private final double[] matrix;
    private final double[] diagonal;
    private final double[] beside;
    private final double[] image;

    /** Each vector has an array of its own, which lets the JIT vectorise the rotations. */
    private final double[][] vectors;

    EigenSolver(int size) {
        this.size = size;
        matrix = new double[size * size];
        diagonal = new double[size];
        beside = new double[size];
        image = new double[size];
        vectors = new double[size][size];
    }

    /** Reads and writes the arrays of {@link SymmetricEigen}. */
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
                matrix[i * size + j] = scale * packed[Matrices.rowStart(i) + j];
                matrix[j * size + i] = matrix[i * size + j];
            }
        }
        tridiagonalise();
        diagonalise();
        writeInOrder(out, 1 / scale);
    }

    private void tridiagonalise() {
        for (int k = 0; k < size - 1; k++) {
            int next = k + 1;
            int length = size - next;
            int v = k * size + next;
            beside[k] = Reflector.make(matrix, v, length);
            // H A H = A - v w' - w v', where w = A v - (v' A v / 2) v
            Arrays.fill(image, 0);
            Simd.addRows(matrix, v, length, matrix, next * size + next, size, image, 0, length);
            Simd.axpy(-0.5 * Simd.dot(image, 0, matrix, v, length), matrix, v, image, 0, length);
            for (int i = 0; i < length; i++) {
                Simd.axpy(-matrix[v + i], image, 0, matrix, (next + i) * size + next, length);
                Simd.axpy(-image[i], matrix, v, matrix, (next + i) * size + next, length);
            }
        }
        for (int i = 0; i < size; i++) {
            diagonal[i] = matrix[i * size + i];
            Arrays.fill(vectors[i], 0);
            vectors[i][i] = 1;
        }
        for (int k = size - 2; k >= 0; k--) {
            for (int i = k + 1; i < size; i++) {
                Reflector.apply(matrix, k * size + k + 1, vectors[i], k + 1, size - k - 1);
            }
        }
    }

    private void diagonalise() {
        int steps = 0;
        int last = size - 1;
        while (last > 0) {
            int first = last;
            while (first > 0 && !isNegligible(first - 1)) {
                first--;
            }
            if (first == last) {
                last--;
            } else if (++steps > MAX_STEPS_FOR_EACH_VALUE * size) {
                throw new Rejection("the eigenvalues did not converge");
            } else {
                step(first, last);
            }
        }
    }

    private boolean isNegligible(int k) {
        return Math.abs(beside[k]) <= EPSILON * (Math.abs(diagonal[k]) + Math.abs(diagonal[k + 1])) + 1e-100;
    }

    /** Chases the bulge of Wilkinson's shift down an unreduced block. */
    private void step(int first, int last) {
        double half = 0.5 * (diagonal[last - 1] - diagonal[last]);
        double square = beside[last - 1] * beside[last - 1];
        double shift = diagonal[last] - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
        double x = diagonal[first] - shift;
        double bulge = beside[first];
        for (int k = first; k < last; k++) {
            double length = Math.sqrt(x * x + bulge * bulge);
            double cosine = length == 0 ? 1 : x / length;
            double sine = length == 0 ? 0 : bulge / length;
            if (k > first) {
                beside[k - 1] = length;
            }
            double mixed = (diagonal[k + 1] - diagonal[k]) * sine + 2 * cosine * beside[k];
            diagonal[k] += sine * mixed;
            diagonal[k + 1] -= sine * mixed;
            x = cosine * mixed - beside[k];
            beside[k] = x;
            if (k + 1 < last) {
                bulge = sine * beside[k + 1];
                beside[k + 1] *= cosine;
            }
            rotate(vectors[k], vectors[k + 1], cosine, sine);
        }
    }

    private static void rotate(double[] a, double[] b, double cosine, double sine) {
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            double second = b[i];
            a[i] = cosine * first + sine * second;
            b[i] = cosine * second - sine * first;
        }
    }

    private void writeInOrder(double[] out, double scale) {
        for (int rank = 0; rank < size; rank++) {
            int least = 0;
            for (int i = 1; i < size; i++) {
                least = diagonal[i] < diagonal[least] ? i : least;
            }
            out[size * size + rank] = scale * diagonal[least];
            diagonal[least] = Double.POSITIVE_INFINITY;
            double sign = vectors[least][0] < 0 ? -1 : 1;
            for (int i = 0; i < size; i++) {
                out[rank * size + i] = sign * vectors[least][i];
            }
        }
    }
}
