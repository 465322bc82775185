package io.zhat.model;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The parameters of a model by name, on the scale on which they were declared. zhat reuses the object, so a function
 * that is given one must not keep it. Indexes count from 0.
 */
public sealed class Values permits MutableValues {
    final Layout layout;
    final double[] numbers;

    Values(Layout layout) {
        this.layout = layout;
        numbers = new double[layout.size()];
    }

    /** Returns the value of a scalar. */
    public final double get(String name) {
        return numbers[layout.scalar(name)];
    }

    /** Returns one element of a vector. */
    public final double get(String name, int index) {
        return numbers[layout.element(name, index)];
    }

    /** Returns a copy of all the elements of a vector. */
    public final double[] vector(String name) {
        Layout.Slot slot = layout.slot(name);
        return Arrays.copyOfRange(numbers, slot.offset(), slot.offset() + slot.size());
    }

    /** Returns text such as {@code mu = 0.5, beta[1] = 2.0}, whose indexes count from 1 as in results. */
    @Override
    public final String toString() {
        return IntStream.range(0, numbers.length)
                .mapToObj(i -> layout.name(i) + " = " + numbers[i])
                .collect(Collectors.joining(", "));
    }
}
