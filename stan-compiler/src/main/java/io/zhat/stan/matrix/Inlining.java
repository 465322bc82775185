package io.zhat.stan.matrix;

/** Decides between a formula and an operator. */
public final class Inlining {
    /** Up to this many multiplications, straight code beats loops. */
    private static final long LIMIT = 300;

    private Inlining() {}

    /** Returns whether so many multiplications should be spelled out. */
    public static boolean suits(long multiplications) {
        return multiplications <= LIMIT;
    }
}
