package io.zhat.stan.runtime;

import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Ties the positions of an array to slots or constants. Neighbouring slots move as one run. */
public final class Wiring {
    private static final int LONG_RUN = 16;

    private final double[] constants;
    private final int[] positions;
    private final int[] slots;
    /** Three ints for each long run: position, slot and length. */
    private final int[] runs;

    /** A negative slot means the constant at that position. */
    public Wiring(int[] slotAt, double[] constants) {
        this.constants = constants;
        IntStream.Builder singles = IntStream.builder();
        IntStream.Builder longRuns = IntStream.builder();
        for (int start = 0, end = 1; start < slotAt.length; start = end++) {
            while (slotAt[start] >= 0 && end < slotAt.length && slotAt[end] == slotAt[end - 1] + 1) {
                end++;
            }
            if (end - start >= LONG_RUN) {
                longRuns.add(start).add(slotAt[start]).add(end - start);
            } else if (slotAt[start] >= 0) {
                IntStream.range(start, end).forEach(singles);
            }
        }
        positions = singles.build().toArray();
        slots = Arrays.stream(positions).map(position -> slotAt[position]).toArray();
        runs = longRuns.build().toArray();
    }

    int size() {
        return constants.length;
    }

    void writeConstants(double[] array) {
        System.arraycopy(constants, 0, array, 0, constants.length);
    }

    void gather(double[] memory, double[] array) {
        for (int i = 0; i < positions.length; i++) {
            array[positions[i]] = memory[slots[i]];
        }
        for (int i = 0; i < runs.length; i += 3) {
            System.arraycopy(memory, runs[i + 1], array, runs[i], runs[i + 2]);
        }
    }

    void scatterAdd(double[] array, double[] memory) {
        for (int i = 0; i < positions.length; i++) {
            memory[slots[i]] += array[positions[i]];
        }
        for (int i = 0; i < runs.length; i += 3) {
            Simd.axpy(1, array, runs[i], memory, runs[i + 1], runs[i + 2]);
        }
    }
}
