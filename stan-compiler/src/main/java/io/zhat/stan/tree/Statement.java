package io.zhat.stan.tree;

import io.zhat.stan.source.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A typed statement. */
public sealed interface Statement {
    /** One for each record, so that the build checks that a {@code switch} leaves none out. */
    enum Kind {
        DECLARE,
        ASSIGN,
        INCREMENT,
        SAMPLE,
        PERFORM,
        BLOCK,
        IF,
        FOR,
        FOR_EACH,
        WHILE,
        BREAK,
        CONTINUE,
        RETURN,
        MESSAGE
    }

    Kind kind();

    Span span();

    /**
     * Makes a variable, filled with NaN or the smallest int. An initial value is an {@link Assign} that follows.
     *
     * @param sizes one for each axis of the type, so {@code cov_matrix[K]} has K twice
     * @param fields the declarations of a tuple's fields, without the array's axes, and with names such as {@code x.1}
     */
    record Declare(Symbol symbol, List<Expression> sizes, Constraint constraint, List<Declare> fields, Span span)
            implements Statement {
        @Override
        public Kind kind() {
            return Kind.DECLARE;
        }
    }

    /**
     * {@code symbol[...][...] = value}, with a list of indexes for each bracket. {@code x += y} is {@code x = x + y}.
     *
     * @param fields those chosen on the left, from 0. They apply first, since an array of tuples is a tuple of arrays.
     */
    record Assign(Symbol symbol, List<Integer> fields, List<List<Index>> brackets, Expression value, Span span)
            implements Statement {
        @Override
        public Kind kind() {
            return Kind.ASSIGN;
        }
    }

    /** {@code target += amount}, or {@code jacobian += amount}. A container adds its sum. */
    record Increment(Expression amount, boolean jacobian, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.INCREMENT;
        }
    }

    /** {@code y ~ d(...)}, where {@code density} is {@code d_lpdf(y | ...)} or {@code d_lpmf(y | ...)}. */
    record Sample(Expression.Invocation density, @Nullable Truncation truncation, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.SAMPLE;
        }
    }

    /**
     * {@code T[lower, upper]}. The functions take a scalar bound and scalar parameters, one observation at a time.
     * {@code lcdf} is there with an upper bound, and {@code lccdf} with only a lower one, or with both if it exists.
     */
    record Truncation(
            @Nullable Expression lower,
            @Nullable Expression upper,
            @Nullable Callee lcdf,
            @Nullable Callee lccdf) {}

    /** A call of a void function. */
    record Perform(Expression.Invocation call, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.PERFORM;
        }
    }

    /** Braces, a {@code profile}, or with no statements a lone semicolon. */
    record Block(List<Statement> statements, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.BLOCK;
        }
    }

    record If(
            Expression condition,
            Statement ifTrue,
            @Nullable Statement ifFalse,
            Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.IF;
        }
    }

    /** Counts up to a bound. If {@code boundVaries}, it may be another at each iteration. */
    record For(Symbol counter, Expression from, Expression to, Statement body, boolean boundVaries, Span span)
            implements Statement {
        public For(Symbol counter, Expression from, Expression to, Statement body, Span span) {
            this(counter, from, to, body, Tree.mayVary(to, body), span);
        }

        @Override
        public Kind kind() {
            return Kind.FOR;
        }
    }

    /** Goes over the items of an array or a vector, or over the entries of a matrix by columns. */
    record ForEach(Symbol item, Expression container, Statement body, boolean containerVaries, Span span)
            implements Statement {
        public ForEach(Symbol item, Expression container, Statement body, Span span) {
            this(item, container, body, Tree.mayVary(container, body), span);
        }

        @Override
        public Kind kind() {
            return Kind.FOR_EACH;
        }
    }

    record While(Expression condition, Statement body, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.WHILE;
        }
    }

    record Break(Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.BREAK;
        }
    }

    record Continue(Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.CONTINUE;
        }
    }

    record Return(@Nullable Expression value, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.RETURN;
        }
    }

    /** {@code print}, {@code reject} or {@code fatal_error}. */
    record Message(Severity severity, List<Part> parts, Span span) implements Statement {
        @Override
        public Kind kind() {
            return Kind.MESSAGE;
        }
    }

    /** What a message does to the evaluation. */
    enum Severity {
        PRINT,
        REJECT,
        FATAL
    }

    /** A piece of a message: text, then a value if there is one. */
    record Part(String text, @Nullable Expression value) {}
}
