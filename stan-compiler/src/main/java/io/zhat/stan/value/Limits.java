package io.zhat.stan.value;

/** The sizes past which a program or its data is refused. Each is well above what users bring. */
public final class Limits {
    public static final int SOURCE_CHARACTERS = 10_000_000;
    public static final int NESTING_DEPTH = 500;
    /** A chain such as {@code a + b + c} nests to the left, though it has no brackets. */
    public static final int STATEMENT_OPERATORS = 20_000;

    public static final int RECURSION_DEPTH = 2_000;
    public static final int CONTAINER_ELEMENTS = 500_000_000;

    /** Of a loop that data alone decide, and which therefore runs once. */
    public static final int WHILE_ITERATIONS = 100_000_000;

    /** Of a loop that draws random numbers, for each draw. So many take a second or two. */
    public static final int RANDOM_ITERATIONS = 5_000_000;

    /** Of a loop that the parameters decide, for each evaluation. Its derivative needs memory for every iteration. */
    public static final int STEERED_ITERATIONS = 1_000_000;

    private Limits() {}
}
