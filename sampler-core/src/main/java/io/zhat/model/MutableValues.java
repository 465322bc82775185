package io.zhat.model;

/** One number for each parameter, which a function fills in: a gradient, or a draw from the prior. */
public final class MutableValues extends Values {
    MutableValues(Layout layout) {
        super(layout);
    }

    /** Sets a scalar, and returns this object. */
    public MutableValues set(String name, double value) {
        numbers[layout.scalar(name)] = value;
        return this;
    }

    /** Sets one element of a vector, counted from 0, and returns this object. */
    public MutableValues set(String name, int index, double value) {
        numbers[layout.element(name, index)] = value;
        return this;
    }
}
