package io.zhat.stan.tree;

import io.zhat.stan.source.Span;
import io.zhat.stan.value.Type;
import java.util.List;

/** A typed expression. An int needs no conversion to serve as a real. */
public sealed interface Expression {
    /** One for each record, so that the build checks that a {@code switch} leaves none out. */
    enum Kind {
        LITERAL,
        READ,
        INDEXED,
        INVOCATION,
        CONDITIONAL,
        STACK,
        COMPOUND,
        FIELD,
        PROMOTION,
        TARGET
    }

    Kind kind();

    Type type();

    Span span();

    record Literal(double value, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.LITERAL;
        }
    }

    record Read(Symbol symbol, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.READ;
        }

        @Override
        public Type type() {
            return symbol.type();
        }
    }

    /** Indexes apply to the axes of {@code base} from the first on. {@code a[i][j]} with a single i is {@code a[i, j]}. */
    record Indexed(Expression base, List<Index> indexes, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.INDEXED;
        }
    }

    /** A call of a function or an operator. {@code _lupdf} and {@code _lupmf} resolve to the normalised forms. */
    record Invocation(Callee callee, List<Expression> arguments, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.INVOCATION;
        }
    }

    /** {@code condition ? ifTrue : ifFalse}. Only the chosen side runs, so {@code &&} and {@code ||} become this too. */
    record Conditional(Expression condition, Expression ifTrue, Expression ifFalse, Type type, Span span)
            implements Expression {
        @Override
        public Kind kind() {
            return Kind.CONDITIONAL;
        }
    }

    /** {@code {a, b}} or {@code [a, b]}: the items along a new first axis. */
    record Stack(List<Expression> items, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.STACK;
        }
    }

    /** A tuple {@code (a, b)} from its fields, or a complex literal from its real and imaginary parts. */
    record Compound(List<Expression> parts, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.COMPOUND;
        }
    }

    /** {@code tuple.1}, whose {@code index} is 0. */
    record Field(Expression tuple, int index, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.FIELD;
        }
    }

    /** A value whose reals become complex numbers. */
    record Promotion(Expression operand, Type type, Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.PROMOTION;
        }
    }

    /** {@code target()}. */
    record Target(Span span) implements Expression {
        @Override
        public Kind kind() {
            return Kind.TARGET;
        }

        @Override
        public Type type() {
            return Type.REAL;
        }
    }
}
