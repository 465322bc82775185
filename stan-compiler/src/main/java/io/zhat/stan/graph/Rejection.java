package io.zhat.stan.graph;

/** An invalid argument or a {@code reject} statement: the point has no density. The evaluator adds the place. */
public final class Rejection extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Rejection(String message) {
        super(message, null, false, false);
    }
}
