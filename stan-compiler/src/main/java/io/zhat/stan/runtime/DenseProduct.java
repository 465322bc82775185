package io.zhat.stan.runtime;

import io.zhat.simd.Simd;
import java.util.Arrays;

/** Adds a constant matrix times some slots to consecutive others. The matrix is stored with its longer side contiguous. */
public final class DenseProduct implements CompiledStage {
    private final int rows;
    private final int columns;
    private final boolean tall;
    private final double[] matrix;
    private final Wiring vector;
    private final int output;

    /** An entry by its row and column. */
    @FunctionalInterface
    public interface Entry {
        double at(int row, int column);
    }

    public DenseProduct(int rows, int[] slots, Entry entry, int output) {
        this.rows = rows;
        this.output = output;
        columns = slots.length;
        tall = rows >= columns;
        vector = new Wiring(slots, new double[columns]);
        matrix = new double[rows * columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                matrix[tall ? column * rows + row : row * columns + column] = entry.at(row, column);
            }
        }
    }

    @Override
    public Step bind(Memory memory, Loops[] classes) {
        double[] x = new double[columns];
        return new Step() {
            @Override
            public void forward() {
                vector.gather(memory.values, x);
                if (tall) {
                    Simd.addRows(x, 0, columns, matrix, 0, rows, memory.values, output, rows);
                } else {
                    for (int row = 0; row < rows; row++) {
                        memory.values[output + row] += Simd.dot(matrix, row * columns, x, 0, columns);
                    }
                }
            }

            @Override
            public void backward() {
                if (tall) {
                    // From the last column, which the forward pass has left in the cache.
                    for (int column = columns - 1; column >= 0; column--) {
                        x[column] = Simd.dot(matrix, column * rows, memory.adjoints, output, rows);
                    }
                } else {
                    Arrays.fill(x, 0);
                    Simd.addRows(memory.adjoints, output, rows, matrix, 0, columns, x, 0, columns);
                }
                vector.scatterAdd(x, memory.adjoints);
            }
        };
    }
}
