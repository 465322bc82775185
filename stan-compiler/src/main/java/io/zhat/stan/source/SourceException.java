package io.zhat.stan.source;

import io.zhat.model.BadInputException;

/** A fault at a place in a program or a data file. */
public class SourceException extends BadInputException {
    private static final long serialVersionUID = 1L;

    public SourceException(Span span, String message) {
        super(span.describe(message));
    }
}
