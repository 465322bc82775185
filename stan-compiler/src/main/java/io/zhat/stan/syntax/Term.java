package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written. */
public sealed interface Term {
    Span span();

    record Numeral(double value, boolean integer, Span span) implements Term {}

    record Variable(String name, Span span) implements Term {}

    /** A string, which only a message may hold. */
    record Text(String text, Span span) implements Term {}

    /** A call, in which {@code bar} tells that a {@code |} follows the first argument. */
    record Application(Name function, List<Term> arguments, boolean bar, Span span) implements Term {}

    /** An operator with one, two or, for {@code ?}, three operands. */
    record Operation(Name operator, List<Term> operands, Span span) implements Term {}

    record Subscripted(Term base, List<Subscript> subscripts, Span span) implements Term {}

    /** {@code {a, b}} if {@code array}, and otherwise {@code [a, b]}. */
    record Listing(List<Term> items, boolean array, Span span) implements Term {}

    /** {@code from:to} if {@code range}, and otherwise {@code from} alone. An empty subscript is a range with no ends. */
    record Subscript(@Nullable Term from, @Nullable Term to, boolean range) {}
}
