package io.zhat.stan.syntax;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;

/** The parts of the language that zhat lacks. */
public enum Unsupported {
    COMPLEX("complex numbers"),
    TUPLES("tuples");

    private final String words;

    Unsupported(String words) {
        this.words = words;
    }

    public String words() {
        return words;
    }

    SourceException at(Span span) {
        return new SourceException(span, "zhat does not support " + words);
    }
}
