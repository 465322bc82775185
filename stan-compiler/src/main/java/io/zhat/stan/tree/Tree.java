package io.zhat.stan.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks the typed tree. */
public final class Tree {
    private Tree() {}

    /** Visits an expression, and then all that are within it. */
    public static void walk(Expression expression, Consumer<Expression> visitor) {
        visitor.accept(expression);
        for (Expression operand : operands(expression)) {
            walk(operand, visitor);
        }
    }

    /** Visits a statement, and then all that are within it. */
    public static void walk(Statement statement, Consumer<Statement> visitor) {
        visitor.accept(statement);
        for (Statement inner : children(statement)) {
            walk(inner, visitor);
        }
    }

    /** Returns whether the statement, or one within it, passes the test. */
    public static boolean contains(Statement statement, Predicate<Statement> test) {
        return test.test(statement) || children(statement).stream().anyMatch(inner -> contains(inner, test));
    }

    public static boolean isLoop(Statement statement) {
        return statement instanceof Statement.For
                || statement instanceof Statement.ForEach
                || statement instanceof Statement.While;
    }

    /** Returns whether evaluating an expression again after {@code body} may give another value, or have an effect. */
    static boolean mayVary(Expression expression, Statement body) {
        if (expression instanceof Expression.Read read) {
            return contains(
                    body,
                    inner -> inner instanceof Statement.Assign assign
                            && assign.symbol().equals(read.symbol()));
        }
        return expression instanceof Expression.Target
                || (expression instanceof Expression.Invocation call
                        && call.callee().hasEffect())
                || operands(expression).stream().anyMatch(operand -> mayVary(operand, body));
    }

    public static List<Statement> children(Statement statement) {
        return switch (statement.kind()) {
            case BLOCK -> ((Statement.Block) statement).statements();
            case IF -> {
                Statement.If branch = (Statement.If) statement;
                yield Stream.concat(Stream.of(branch.ifTrue()), Stream.ofNullable(branch.ifFalse()))
                        .toList();
            }
            case FOR -> List.of(((Statement.For) statement).body());
            case FOR_EACH -> List.of(((Statement.ForEach) statement).body());
            case WHILE -> List.of(((Statement.While) statement).body());
            case DECLARE, ASSIGN, INCREMENT, SAMPLE, PERFORM, BREAK, CONTINUE, RETURN, MESSAGE -> List.of();
        };
    }

    /** Returns the expressions that the statement itself holds, not those of the statements within it. */
    public static List<Expression> expressions(Statement statement) {
        return switch (statement.kind()) {
            case DECLARE -> expressionsOf((Statement.Declare) statement);
            case ASSIGN -> expressionsOf((Statement.Assign) statement);
            case INCREMENT -> List.of(((Statement.Increment) statement).amount());
            case SAMPLE -> expressionsOf((Statement.Sample) statement);
            case PERFORM -> List.of(((Statement.Perform) statement).call());
            case IF -> List.of(((Statement.If) statement).condition());
            case FOR -> {
                Statement.For loop = (Statement.For) statement;
                yield List.of(loop.from(), loop.to());
            }
            case FOR_EACH -> List.of(((Statement.ForEach) statement).container());
            case WHILE -> List.of(((Statement.While) statement).condition());
            case RETURN -> present(((Statement.Return) statement).value());
            case MESSAGE ->
                ((Statement.Message) statement)
                        .parts().stream()
                                .flatMap(part -> Stream.ofNullable(part.value()))
                                .toList();
            case BLOCK, BREAK, CONTINUE -> List.of();
        };
    }

    public static List<Expression> operands(Expression expression) {
        return switch (expression.kind()) {
            case INDEXED -> {
                Expression.Indexed indexed = (Expression.Indexed) expression;
                yield join(List.of(indexed.base()), positions(indexed.indexes()));
            }
            case INVOCATION -> ((Expression.Invocation) expression).arguments();
            case CONDITIONAL -> {
                Expression.Conditional conditional = (Expression.Conditional) expression;
                yield List.of(conditional.condition(), conditional.ifTrue(), conditional.ifFalse());
            }
            case STACK -> ((Expression.Stack) expression).items();
            case COMPOUND -> ((Expression.Compound) expression).parts();
            case FIELD -> List.of(((Expression.Field) expression).tuple());
            case PROMOTION -> List.of(((Expression.Promotion) expression).operand());
            case LITERAL, READ, TARGET -> List.of();
        };
    }

    private static List<Expression> expressionsOf(Statement.Declare declare) {
        Constraint constraint = declare.constraint();
        List<Expression> all = new ArrayList<>(declare.sizes());
        all.addAll(present(constraint.lower(), constraint.upper(), constraint.offset(), constraint.multiplier()));
        declare.fields().forEach(field -> all.addAll(expressionsOf(field)));
        return all;
    }

    private static List<Expression> expressionsOf(Statement.Assign assign) {
        return join(positions(assign.brackets().stream().flatMap(List::stream).toList()), List.of(assign.value()));
    }

    private static List<Expression> expressionsOf(Statement.Sample sample) {
        Statement.Truncation truncation = sample.truncation();
        return truncation == null
                ? List.of(sample.density())
                : present(sample.density(), truncation.lower(), truncation.upper());
    }

    /** Returns the expressions that indexes hold. */
    public static List<Expression> positions(List<Index> indexes) {
        List<Expression> positions = new ArrayList<>();
        for (Index index : indexes) {
            positions.addAll(
                    switch (index.kind()) {
                        case SINGLE -> List.of(((Index.Single) index).position());
                        case MULTIPLE -> List.of(((Index.Multiple) index).positions());
                        case SLICE -> present(((Index.Slice) index).from(), ((Index.Slice) index).to());
                    });
        }
        return positions;
    }

    private static List<Expression> present(@Nullable Expression... expressions) {
        return Arrays.stream(expressions).filter(Objects::nonNull).toList();
    }

    private static List<Expression> join(List<Expression> first, List<Expression> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
