package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement as it was written. */
public sealed interface ParsedStatement {
    /** One for each record, so that the build checks that a {@code switch} leaves none out. */
    enum Kind {
        DECLARATION,
        ASSIGNMENT,
        TARGET_INCREMENT,
        TILDE,
        PERFORM,
        BRACES,
        IF,
        FOR,
        WHILE,
        JUMP,
        RETURN,
        MESSAGE
    }

    Kind kind();

    Span span();

    /** One variable of a declaration. */
    record Declaration(Name name, SizedType type, @Nullable ParsedExpression initial, Span span)
            implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.DECLARATION;
        }
    }

    /** An assignment, whose {@code operator} is the {@code +} of {@code +=}, or null for a plain one. */
    record Assignment(ParsedExpression left, @Nullable Name operator, ParsedExpression value, Span span)
            implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.ASSIGNMENT;
        }
    }

    record TargetIncrement(ParsedExpression amount, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.TARGET_INCREMENT;
        }
    }

    /** {@code observed ~ distribution(...) T[lower, upper]}. */
    record Tilde(
            ParsedExpression observed,
            ParsedExpression.Application distribution,
            @Nullable ParsedExpression lower,
            @Nullable ParsedExpression upper,
            Span span)
            implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.TILDE;
        }
    }

    record Perform(ParsedExpression.Application call, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.PERFORM;
        }
    }

    record Braces(List<ParsedStatement> statements, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.BRACES;
        }
    }

    record If(
            ParsedExpression condition,
            ParsedStatement ifTrue,
            @Nullable ParsedStatement ifFalse,
            Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.IF;
        }
    }

    /** A loop from {@code first} to {@code last}, or with no {@code last} over the container {@code first}. */
    record For(
            Name variable, ParsedExpression first, @Nullable ParsedExpression last, ParsedStatement body, Span span)
            implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.FOR;
        }
    }

    record While(ParsedExpression condition, ParsedStatement body, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.WHILE;
        }
    }

    /** {@code break} if {@code leaves}, and otherwise {@code continue}. */
    record Jump(boolean leaves, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.JUMP;
        }
    }

    record Return(@Nullable ParsedExpression value, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.RETURN;
        }
    }

    record Message(Statement.Severity severity, List<ParsedExpression> parts, Span span) implements ParsedStatement {
        @Override
        public Kind kind() {
            return Kind.MESSAGE;
        }
    }
}
