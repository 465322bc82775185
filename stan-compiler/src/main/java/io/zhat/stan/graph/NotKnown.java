package io.zhat.stan.graph;

/** Something needs a value that exists only at run time. The statement that asked is then left to run time. */
public final class NotKnown extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotKnown() {
        super("the value depends on the parameters", null, false, false);
    }
}
