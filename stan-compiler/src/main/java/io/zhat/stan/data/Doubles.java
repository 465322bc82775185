package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.value.Limits;
import java.util.Arrays;

/** A growing list of the numbers of one variable. */
final class Doubles {
    private final String origin;
    private double[] values = new double[8];
    private int size;

    Doubles(String origin) {
        this.origin = origin;
    }

    void add(double value) {
        if (size == values.length) {
            if (size >= Limits.CONTAINER_ELEMENTS) {
                throw new BadInputException(origin + " has a variable with more than the limit of "
                        + Limits.CONTAINER_ELEMENTS + " values");
            }
            values = Arrays.copyOf(values, (int) Math.min(2L * size, Limits.CONTAINER_ELEMENTS));
        }
        values[size++] = value;
    }

    int size() {
        return size;
    }

    double[] toArray() {
        return Arrays.copyOf(values, size);
    }
}
