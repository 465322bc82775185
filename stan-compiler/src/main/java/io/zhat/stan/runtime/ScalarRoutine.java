package io.zhat.stan.runtime;

/** The base of a generated class that computes one operation, and its derivative, on slots that the caller names. */
public abstract class ScalarRoutine {
    /** The formulas that it calls. */
    protected final Object[] tables;

    private final int slots;

    protected ScalarRoutine(Object[] tables, int slots) {
        this.tables = tables;
        this.slots = slots;
    }

    /** Returns how many slots it writes from y on: its value, and then what the derivative would have to compute again. */
    public final int slots() {
        return slots;
    }

    /** Computes slot y from the slots a, b and c. */
    public abstract void forward(double[] values, int y, int a, int b, int c);

    /** Adds to the adjoints of the operands what that of y gives them. */
    public abstract void backward(double[] values, int y, int a, int b, int c, double[] adjoints);
}
