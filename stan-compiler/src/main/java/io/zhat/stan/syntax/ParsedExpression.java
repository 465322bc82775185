package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written. */
public sealed interface ParsedExpression {
    Span span();

    record Numeral(double value, boolean integer, Span span) implements ParsedExpression {}

    record Variable(String name, Span span) implements ParsedExpression {}

    /** A string, which only a message may hold. */
    record Text(String text, Span span) implements ParsedExpression {}

    /** A call, in which {@code bar} tells that a {@code |} follows the first argument. */
    record Application(Name function, List<ParsedExpression> arguments, boolean bar, Span span) implements ParsedExpression {}

    /** An operator with one, two or, for {@code ?}, three operands. */
    record Operation(Name operator, List<ParsedExpression> operands, Span span) implements ParsedExpression {}

    record Subscripted(ParsedExpression base, List<Subscript> subscripts, Span span) implements ParsedExpression {}

    /** {@code {a, b}} if {@code array}, and otherwise {@code [a, b]}. */
    record Listing(List<ParsedExpression> items, boolean array, Span span) implements ParsedExpression {}

    /** {@code from:to} if {@code range}, and otherwise {@code from} alone. An empty subscript is a range with no ends. */
    record Subscript(@Nullable ParsedExpression from, @Nullable ParsedExpression to, boolean range) {}
}
