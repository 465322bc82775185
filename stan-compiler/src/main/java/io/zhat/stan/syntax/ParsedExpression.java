package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written. */
public sealed interface ParsedExpression {
    /** One for each record, so that the build checks that a {@code switch} leaves none out. */
    enum Kind {
        NUMERAL,
        VARIABLE,
        TEXT,
        APPLICATION,
        OPERATION,
        SUBSCRIPTED,
        LISTING,
        IMAGINARY,
        TUPLE,
        FIELD
    }

    Kind kind();

    Span span();

    record Numeral(double value, boolean integer, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.NUMERAL;
        }
    }

    /** {@code 2.5i}. */
    record Imaginary(double value, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.IMAGINARY;
        }
    }

    record Variable(String name, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.VARIABLE;
        }
    }

    /** A string, which only a message may hold. */
    record Text(String text, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.TEXT;
        }
    }

    /** A call, in which {@code bar} tells that a {@code |} follows the first argument. */
    record Application(Name function, List<ParsedExpression> arguments, boolean bar, Span span)
            implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.APPLICATION;
        }
    }

    /** An operator with one, two or, for {@code ?}, three operands. */
    record Operation(Name operator, List<ParsedExpression> operands, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.OPERATION;
        }
    }

    record Subscripted(ParsedExpression base, List<Subscript> subscripts, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.SUBSCRIPTED;
        }
    }

    /** {@code {a, b}} if {@code array}, and otherwise {@code [a, b]}. */
    record Listing(List<ParsedExpression> items, boolean array, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.LISTING;
        }
    }

    /** {@code (a, b)}. */
    record Tuple(List<ParsedExpression> fields, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.TUPLE;
        }
    }

    /** {@code tuple.1}, whose {@code number} is 1. */
    record Field(ParsedExpression tuple, int number, Span span) implements ParsedExpression {
        @Override
        public Kind kind() {
            return Kind.FIELD;
        }
    }

    /** {@code from:to} if {@code range}, and otherwise {@code from} alone. An empty subscript is a range with no ends. */
    record Subscript(
            @Nullable ParsedExpression from, @Nullable ParsedExpression to, boolean range) {}
}
