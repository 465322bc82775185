package io.zhat.stan.runtime;

/** The base of a generated class, whose methods are scalar loops over ranges of rows. */
public abstract class Loops {
    /** The most methods in one class, so that its constant pool cannot overflow. */
    public static final int METHODS = 256;

    protected final double[] values;
    protected final double[] adjoints;
    /** Columns of data, columns of slots, and formulas. */
    protected final Object[] tables;

    protected Loops(Memory memory, Object[] tables) {
        this.values = memory.values;
        this.adjoints = memory.adjoints;
        this.tables = tables;
    }

    public abstract void run(int method, int from, int to);
}
