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

    public static List<Statement> children(Statement statement) {
        if (statement instanceof Statement.Block block) {
            return block.statements();
        } else if (statement instanceof Statement.If branch) {
            return Stream.concat(Stream.of(branch.ifTrue()), Stream.ofNullable(branch.ifFalse()))
                    .toList();
        } else if (statement instanceof Statement.For loop) {
            return List.of(loop.body());
        } else if (statement instanceof Statement.ForEach loop) {
            return List.of(loop.body());
        }
        return statement instanceof Statement.While loop ? List.of(loop.body()) : List.of();
    }

    /** Returns the expressions that the statement itself holds, not those of the statements within it. */
    public static List<Expression> expressions(Statement statement) {
        if (statement instanceof Statement.Declare declare) {
            Constraint constraint = declare.constraint();
            return join(
                    declare.sizes(),
                    present(constraint.lower(), constraint.upper(), constraint.offset(), constraint.multiplier()));
        } else if (statement instanceof Statement.Assign assign) {
            return join(
                    positions(assign.brackets().stream().flatMap(List::stream).toList()), List.of(assign.value()));
        } else if (statement instanceof Statement.Increment increment) {
            return List.of(increment.amount());
        } else if (statement instanceof Statement.Sample sample) {
            Statement.Truncation truncation = sample.truncation();
            return truncation == null
                    ? List.of(sample.density())
                    : present(sample.density(), truncation.lower(), truncation.upper());
        } else if (statement instanceof Statement.Perform perform) {
            return List.of(perform.call());
        } else if (statement instanceof Statement.If branch) {
            return List.of(branch.condition());
        } else if (statement instanceof Statement.For loop) {
            return List.of(loop.from(), loop.to());
        } else if (statement instanceof Statement.ForEach loop) {
            return List.of(loop.container());
        } else if (statement instanceof Statement.While loop) {
            return List.of(loop.condition());
        } else if (statement instanceof Statement.Message message) {
            return message.parts().stream()
                    .flatMap(part -> Stream.ofNullable(part.value()))
                    .toList();
        }
        return statement instanceof Statement.Return exit ? present(exit.value()) : List.of();
    }

    public static List<Expression> operands(Expression expression) {
        if (expression instanceof Expression.Indexed indexed) {
            return join(List.of(indexed.base()), positions(indexed.indexes()));
        } else if (expression instanceof Expression.Invocation invocation) {
            return invocation.arguments();
        } else if (expression instanceof Expression.Conditional conditional) {
            return List.of(conditional.condition(), conditional.ifTrue(), conditional.ifFalse());
        }
        return expression instanceof Expression.Stack stack ? stack.items() : List.of();
    }

    private static List<Expression> positions(List<Index> indexes) {
        List<Expression> positions = new ArrayList<>();
        for (Index index : indexes) {
            if (index instanceof Index.Single single) {
                positions.add(single.position());
            } else if (index instanceof Index.Multiple multiple) {
                positions.add(multiple.positions());
            } else if (index instanceof Index.Slice slice) {
                positions.addAll(present(slice.from(), slice.to()));
            }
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
