package io.zhat.stan.eval;

import io.zhat.stan.graph.Rejection;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;

/** A {@link Rejection} with its place in the program. Samplers meet many, so the text is put together only if asked. */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Span span;
    private final String problem;

    Fault(Span span, String problem) {
        super(problem, null, false, false);
        this.span = span;
        this.problem = problem;
    }

    static Fault at(Span span, Rejection rejection) {
        return new Fault(span, String.valueOf(rejection.getMessage()));
    }

    public SourceException toBadInput() {
        return new SourceException(span, problem);
    }

    public String describe() {
        return span.describe(problem);
    }
}
