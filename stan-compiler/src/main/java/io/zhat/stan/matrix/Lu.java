package io.zhat.stan.matrix;

import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;

/** P A = L U with partial pivoting, in storage that is used again and again. A singular A gives infinities or NaN. */
public final class Lu {
    /** So many columns are eliminated together, which saves as many trips through the rest of the matrix. */
    private static final int PANEL = 4;

    /** Shorter rows run in scalar loops, where panels gain nothing. */
    private static final int BLOCKED_FROM = 24;

    private final double[] multipliers = new double[PANEL];
    private final int size;
    private final double[] factors;
    private final int[] swaps;

    public Lu(int size) {
        this.size = size;
        factors = new double[size * size];
        swaps = new int[size];
    }

    /** Factors the matrix that {@code matrix} starts with, by rows. */
    public void factor(double[] matrix) {
        System.arraycopy(matrix, 0, factors, 0, factors.length);
        int width = size < BLOCKED_FROM ? size : PANEL;
        for (int first = 0; first < size; first += width) {
            int end = Math.min(size, first + width);
            for (int j = first; j < end; j++) {
                eliminate(j, end);
            }
            for (int i = first + 1; end < size && i < size; i++) {
                int rows = Math.min(i, end) - first;
                for (int k = 0; k < rows; k++) {
                    multipliers[k] = -factors[i * size + first + k];
                }
                Simd.addRows(
                        multipliers, 0, rows, factors, first * size + end, size, factors, i * size + end, size - end);
            }
        }
    }

    /** Clears a column below its pivot, in the columns before {@code end} only. */
    private void eliminate(int j, int end) {
        int best = j;
        for (int i = j + 1; i < size; i++) {
            if (Math.abs(factors[i * size + j]) > Math.abs(factors[best * size + j])) {
                best = i;
            }
        }
        swaps[j] = best;
        for (int k = 0; best != j && k < size; k++) {
            swap(factors, j * size + k, best * size + k);
        }
        double pivot = factors[j * size + j];
        for (int i = j + 1; pivot != 0 && i < size; i++) {
            factors[i * size + j] /= pivot;
            Simd.axpy(-factors[i * size + j], factors, j * size + j + 1, factors, i * size + j + 1, end - j - 1);
        }
    }

    /** Replaces the vector b at {@code start} by the x with A x = b. */
    public void solve(double[] x, int start) {
        for (int i = 0; i < size; i++) {
            swap(x, start + i, start + swaps[i]);
            x[start + i] -= Simd.dot(factors, i * size, x, start, i);
        }
        for (int i = size - 1; i >= 0; i--) {
            double known = Simd.dot(factors, i * size + i + 1, x, start + i + 1, size - i - 1);
            x[start + i] = (x[start + i] - known) / factors[i * size + i];
        }
    }

    /** Replaces the vector b at {@code start} by the x with A' x = b. */
    public void solveTransposed(double[] x, int start) {
        for (int i = 0; i < size; i++) {
            x[start + i] /= factors[i * size + i];
            Simd.axpy(-x[start + i], factors, i * size + i + 1, x, start + i + 1, size - i - 1);
        }
        for (int i = size - 1; i >= 0; i--) {
            Simd.axpy(-x[start + i], factors, i * size, x, start, i);
            swap(x, start + i, start + swaps[i]);
        }
    }

    /** Makes a singular matrix regular, by a change that is far below the rounding of its entries. */
    void liftZeroPivots() {
        for (int i = 0; i < factors.length; i += size + 1) {
            factors[i] = factors[i] == 0 ? 1e-60 : factors[i];
        }
    }

    double determinant() {
        double product = 1;
        for (int i = 0; i < size; i++) {
            product *= swaps[i] == i ? factors[i * size + i] : -factors[i * size + i];
        }
        return product;
    }

    public boolean hasPositiveDeterminant() {
        double sign = 1;
        for (int i = 0; i < size; i++) {
            sign *= Math.signum(swaps[i] == i ? factors[i * size + i] : -factors[i * size + i]);
        }
        return sign > 0;
    }

    public double logAbsoluteDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += PortableMath.log(Math.abs(factors[i * size + i]));
        }
        return sum;
    }

    private static void swap(double[] array, int i, int j) {
        double held = array[i];
        array[i] = array[j];
        array[j] = held;
    }
}
