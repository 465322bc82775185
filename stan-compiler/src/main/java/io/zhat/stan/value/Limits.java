package io.zhat.stan.value;

/** The sizes past which a program or its data is refused. Each is well above what users bring. */
public final class Limits {
    public static final int SOURCE_CHARACTERS = 10_000_000;
    public static final int NESTING_DEPTH = 500;
    /** A chain such as {@code a + b + c} nests to the left, though it has no brackets. */
    public static final int STATEMENT_OPERATORS = 20_000;

    public static final int RECURSION_DEPTH = 2_000;
    public static final int CONTAINER_ELEMENTS = 500_000_000;
    public static final int WHILE_ITERATIONS = 100_000_000;

    private Limits() {}
}
