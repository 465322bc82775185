package io.zhat.stan.runtime;

import io.zhat.simd.Simd;
import java.util.stream.IntStream;

/** Sets consecutive slots to constant combinations of others, row by row, so a row may use those before it. */
public final class SparseProduct implements CompiledStage {
    private final double[] offsets;
    private final int[] starts;
    private final int[] slots;
    private final double[] coefficients;
    private final int output;
    private final boolean[] contiguous;

    /** Row i has the entries from {@code starts[i]} up to {@code starts[i + 1]}. */
    public SparseProduct(double[] offsets, int[] starts, int[] slots, double[] coefficients, int output) {
        this.offsets = offsets;
        this.starts = starts;
        this.slots = slots;
        this.coefficients = coefficients;
        this.output = output;
        contiguous = new boolean[offsets.length];
        for (int row = 0; row < offsets.length; row++) {
            contiguous[row] = starts[row + 1] - starts[row] >= Simd.BLOCK
                    && IntStream.range(starts[row] + 1, starts[row + 1]).allMatch(i -> slots[i] == slots[i - 1] + 1);
        }
    }

    @Override
    public Step bind(Memory memory, Loops[] classes) {
        return new Step() {
            @Override
            public void forward() {
                multiply(memory.values);
            }

            @Override
            public void backward() {
                multiplyTransposed(memory.adjoints);
            }
        };
    }

    private void multiply(double[] values) {
        if (slots.length == 0) {
            System.arraycopy(offsets, 0, values, output, offsets.length);
            return;
        }
        for (int row = 0; row < offsets.length; row++) {
            int start = starts[row];
            int end = starts[row + 1];
            double sum = offsets[row];
            if (contiguous[row]) {
                sum += Simd.dot(coefficients, start, values, slots[start], end - start);
            } else {
                for (int i = start; i < end; i++) {
                    sum += coefficients[i] * values[slots[i]];
                }
            }
            values[output + row] = sum;
        }
    }

    private void multiplyTransposed(double[] adjoints) {
        for (int row = slots.length == 0 ? -1 : offsets.length - 1; row >= 0; row--) {
            int start = starts[row];
            int end = starts[row + 1];
            double adjoint = adjoints[output + row];
            if (contiguous[row]) {
                Simd.axpy(adjoint, coefficients, start, adjoints, slots[start], end - start);
            } else {
                for (int i = start; i < end; i++) {
                    adjoints[slots[i]] += coefficients[i] * adjoint;
                }
            }
        }
    }
}
