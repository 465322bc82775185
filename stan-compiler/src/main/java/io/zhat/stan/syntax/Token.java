package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;

/** A word, number, string or sign of a program. */
record Token(Kind kind, String text, Span span) {
    enum Kind {
        WORD,
        INTEGER,
        REAL,
        IMAGINARY,
        STRING,
        SIGN,
        END
    }

    boolean is(String wordOrSign) {
        return kind != Kind.STRING && text.equals(wordOrSign);
    }

    /** Returns the token as messages show it. */
    String describe() {
        return switch (kind) {
            case END -> "the end of the file";
            case STRING -> "a string";
            default -> "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
        };
    }
}
