package io.zhat.stan.solver;

import io.zhat.stan.graph.Rejection;
import java.util.Arrays;

/** The steps of a solution, for the adjoint to retrace. It keeps its storage, so it allocates only while it grows. */
final class StepTape {
    static final int MAX_NUMBERS = 1 << 25;

    private double[] numbers = new double[256];
    private int size;

    void clear() {
        size = 0;
    }

    int size() {
        return size;
    }

    double get(int index) {
        return numbers[index];
    }

    /** Returns the storage, which is good until the next addition. */
    double[] numbers() {
        return numbers;
    }

    void add(double number) {
        reserve(1);
        numbers[size++] = number;
    }

    void add(double[] source, int count) {
        reserve(count);
        System.arraycopy(source, 0, numbers, size, count);
        size += count;
    }

    private void reserve(int count) {
        if (size + count > numbers.length) {
            if (size + count > MAX_NUMBERS) {
                throw new Rejection("the solver needs more steps than it can store");
            }
            numbers = Arrays.copyOf(numbers, Math.min(MAX_NUMBERS, 2 * (size + count)));
        }
    }
}
