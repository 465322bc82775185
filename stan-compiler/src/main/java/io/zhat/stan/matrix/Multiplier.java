package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import java.util.Arrays;

/** Adds products of matrices of fixed sizes to a third, in blocks that stay in the first cache. For one thread. */
final class Multiplier {
    private static final int PANEL_WIDTH = 128;
    private static final int PANEL_DEPTH = 32;

    /** Rows of the result that are at least this long fill the vector loops well. */
    private static final int LONG_ROW = 32;

    /** Where a matrix lies in an array. A {@code fixed} one has the same entries at every call. */
    record Layout(int start, int rowStride, int columnStride, boolean fixed) {
        static Layout byRows(int start, int columns) {
            return new Layout(start, columns, 1, false);
        }

        Layout transposed() {
            return new Layout(start, columnStride, rowStride, fixed);
        }

        int at(int row, int column) {
            return start + row * rowStride + column * columnStride;
        }
    }

    /** Whether C' = B' A' is computed instead, because its rows are longer. */
    private final boolean turned;

    private final int rows;
    private final int inner;
    private final int columns;
    private final int padded;
    private final Layout left;
    private final Layout right;
    private final Layout result;
    private final double[] factors = new double[PANEL_DEPTH];
    private final double[] panels;
    private final double[] sums;
    private boolean loaded;

    Multiplier(int rows, int inner, int columns, Layout left, Layout right, Layout result) {
        turned = columns < LONG_ROW && rows > columns;
        this.rows = turned ? columns : rows;
        this.inner = inner;
        this.columns = turned ? rows : columns;
        this.left = turned ? right.transposed() : left;
        this.right = turned ? left.transposed() : right;
        this.result = turned ? result.transposed() : result;
        padded = (this.columns + Simd.BLOCK - 1) & -Simd.BLOCK;
        panels = new double[inner * padded];
        sums = new double[this.rows * Math.min(padded, PANEL_WIDTH)];
    }

    /** Returns a multiplier of square matrices that go by rows from the start of their arrays. */
    static Multiplier square(int size, boolean transposeLeft, boolean transposeRight) {
        Layout plain = Layout.byRows(0, size);
        return new Multiplier(
                size,
                size,
                size,
                transposeLeft ? plain.transposed() : plain,
                transposeRight ? plain.transposed() : plain,
                plain);
    }

    /** Overwrites all of {@code c}, which must be neither factor, with the product. */
    void multiply(double[] a, double[] b, double[] c) {
        Arrays.fill(c, 0);
        add(a, b, c);
    }

    void add(double[] a, double[] b, double[] c) {
        for (int first = 0; first < columns; first += PANEL_WIDTH) {
            int width = Math.min(PANEL_WIDTH, padded - first);
            int used = Math.min(PANEL_WIDTH, columns - first);
            if (!loaded) {
                loadPanel(turned ? a : b, first, width, used);
            }
            multiplyPanel(turned ? b : a, first * inner, width);
            addSums(c, first, width, used);
        }
        loaded = right.fixed();
    }

    private void loadPanel(double[] source, int first, int width, int used) {
        int stride = right.columnStride();
        for (int k = 0; k < inner; k++) {
            int from = right.at(k, first);
            int to = first * inner + k * width;
            if (stride == 1) {
                System.arraycopy(source, from, panels, to, used);
            } else {
                for (int j = 0; j < used; j++) {
                    panels[to + j] = source[from + j * stride];
                }
            }
        }
    }

    private void multiplyPanel(double[] source, int panel, int width) {
        Arrays.fill(sums, 0);
        int stride = left.columnStride();
        for (int k = 0; k < inner; k += PANEL_DEPTH) {
            int depth = Math.min(PANEL_DEPTH, inner - k);
            for (int i = 0; i < rows; i++) {
                int from = left.at(i, k);
                if (stride == 1) {
                    Simd.addRows(source, from, depth, panels, panel + k * width, width, sums, i * width, width);
                } else {
                    for (int step = 0; step < depth; step++) {
                        factors[step] = source[from + step * stride];
                    }
                    Simd.addRows(factors, 0, depth, panels, panel + k * width, width, sums, i * width, width);
                }
            }
        }
    }

    private void addSums(double[] target, int first, int width, int used) {
        int stride = result.columnStride();
        for (int i = 0; i < rows; i++) {
            int to = result.at(i, first);
            if (stride == 1) {
                Simd.axpy(1, sums, i * width, target, to, used);
            } else {
                for (int j = 0; j < used; j++) {
                    target[to + j * stride] += sums[i * width + j];
                }
            }
        }
    }
}
