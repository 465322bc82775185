package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import java.util.Arrays;

/** Adds products of matrices of fixed sizes to a third, one tile of the result at a time. For one thread. */
final class Multiplier {
    private static final int HEIGHT = Simd.TILE_ROWS;
    private static final int WIDTH = Simd.TILE_COLUMNS;

    /** A block of the left factor of these sizes stays in the second cache, and a panel of the right in the first. */
    private static final int BLOCK_ROWS = 128;

    private static final int BLOCK_DEPTH = 256;

    /** Up to this many multiplications, plain loops are done before a tile is set up. */
    private static final int TINY = 125;

    /** Where a matrix lies in an array. */
    record Layout(int start, int rowStride, int columnStride) {
        static Layout byRows(int start, int columns) {
            return new Layout(start, columns, 1);
        }

        Layout transposed() {
            return new Layout(start, columnStride, rowStride);
        }

        int at(int row, int column) {
            return start + row * rowStride + column * columnStride;
        }
    }

    private final int rows;
    private final int inner;
    private final int columns;
    private final Layout left;
    private final Layout right;
    private final Layout result;
    private final int[] rowStarts = new int[HEIGHT];
    private final double[] tile = new double[HEIGHT * WIDTH];

    /** Some rows of the right factor, cut into panels as wide as a tile. */
    private final double[] panels;

    Multiplier(int rows, int inner, int columns, Layout left, Layout right, Layout result) {
        this.rows = rows;
        this.inner = inner;
        this.columns = columns;
        this.left = left;
        this.right = right;
        this.result = result;
        panels = new double[Math.min(inner, BLOCK_DEPTH) * (columns + WIDTH)];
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
        if ((long) rows * inner * columns <= TINY) {
            addPlainly(a, b, c);
        } else {
            addByTiles(a, b, c);
        }
    }

    private void addPlainly(double[] a, double[] b, double[] c) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double sum = 0;
                for (int k = 0; k < inner; k++) {
                    sum += a[left.at(i, k)] * b[right.at(k, j)];
                }
                c[result.at(i, j)] += sum;
            }
        }
    }

    private void addByTiles(double[] a, double[] b, double[] c) {
        for (int k = 0; k < inner; k += BLOCK_DEPTH) {
            int depth = Math.min(BLOCK_DEPTH, inner - k);
            loadPanels(b, k, depth);
            for (int top = 0; top < rows; top += BLOCK_ROWS) {
                for (int j = 0; j < columns; j += WIDTH) {
                    for (int i = top; i < Math.min(rows, top + BLOCK_ROWS); i += HEIGHT) {
                        for (int row = 0; row < HEIGHT; row++) {
                            rowStarts[row] = left.at(Math.min(i + row, rows - 1), k);
                        }
                        Simd.multiplyTile(a, rowStarts, left.columnStride(), panels, j * depth, WIDTH, depth, tile);
                        addTile(c, i, j);
                    }
                }
            }
        }
    }

    private void loadPanels(double[] source, int firstRow, int depth) {
        int stride = right.columnStride();
        for (int j = 0; j < columns; j += WIDTH) {
            int width = Math.min(WIDTH, columns - j);
            for (int k = 0; k < depth; k++) {
                int from = right.at(firstRow + k, j);
                int to = j * depth + k * WIDTH;
                if (stride == 1) {
                    System.arraycopy(source, from, panels, to, width);
                } else {
                    for (int i = 0; i < width; i++) {
                        panels[to + i] = source[from + i * stride];
                    }
                }
            }
        }
    }

    /** The rows of the result are contiguous. */
    private void addTile(double[] target, int top, int first) {
        int width = Math.min(WIDTH, columns - first);
        for (int row = 0; row < Math.min(HEIGHT, rows - top); row++) {
            Simd.axpy(1, tile, row * WIDTH, target, result.at(top + row, first), width);
        }
    }
}
