package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;

/** A name or an operator, where it was written. */
public record Name(String text, Span span) {}
