package io.zhat.stan.shard;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.Overload;
import io.zhat.stan.function.Signature;
import io.zhat.stan.source.Span;
import io.zhat.stan.transform.Transform;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes the nodes that the split adds to a tree. */
final class Synthetic {
    /** A message about an operator does not begin with its name, and these calls have none that the user knows. */
    private static final String NAME = "operator of rows";

    private static final Signature RESOLVED = types -> Optional.empty();

    private Synthetic() {}

    /** Returns a call of Java code. */
    static Expression.Invocation call(Type type, Span span, List<Expression> arguments, Builtin body) {
        return new Expression.Invocation(
                new Callee.BuiltIn(new Overload(NAME, RESOLVED, body), List.of()), arguments, type, span);
    }

    static Statement perform(Span span, List<Expression> arguments, Consumer<Call> action) {
        return new Statement.Perform(
                call(Type.VOID, span, arguments, call -> {
                    action.accept(call);
                    return Value.of(0);
                }),
                span);
    }

    static Expression.Invocation withArguments(Expression.Invocation call, List<Expression> arguments) {
        return new Expression.Invocation(call.callee(), arguments, call.type(), call.span());
    }

    static Expression integer(long value, Span span) {
        return new Expression.Literal((double) value, Type.INT, span);
    }

    /** Returns 0 in place of some expressions, of which those that may add to the target still run. */
    static Expression zero(Type type, Span span, List<Expression> replaced) {
        return call(
                type, span, replaced.stream().filter(Synthetic::mayIncrement).toList(), call -> Value.of(0));
    }

    static Statement nothing(Span span) {
        return new Statement.Block(List.of(), span);
    }

    /** Returns the statements that declare a scalar and give it a value. */
    static List<Statement> define(Symbol symbol, Expression value) {
        return List.of(
                new Statement.Declare(symbol, List.of(), Constraint.NONE, List.of(), value.span()),
                assign(symbol, value));
    }

    static Statement assign(Symbol symbol, Expression value) {
        return new Statement.Assign(symbol, List.of(), List.of(), value, value.span());
    }

    static Statement.Declare unconstrained(Statement.Declare declaration) {
        return new Statement.Declare(
                declaration.symbol(), declaration.sizes(), Constraint.NONE, List.of(), declaration.span());
    }

    /** Returns a statement that requires a variable to meet its constraint. A column is checked on its one row. */
    static Statement check(Statement.Declare declaration, boolean column) {
        Symbol symbol = declaration.symbol();
        Constraint constraint = declaration.constraint();
        Span span = declaration.span();
        List<Expression> arguments = List.of(
                new Expression.Read(symbol, span),
                Objects.requireNonNullElse(
                        constraint.lower(), new Expression.Literal(Double.NEGATIVE_INFINITY, Type.REAL, span)),
                Objects.requireNonNullElse(
                        constraint.upper(), new Expression.Literal(Double.POSITIVE_INFINITY, Type.REAL, span)));
        return perform(span, arguments, call -> {
            List<Value> values = call.arguments().stream()
                    .map(value -> column && value.rank() > 0 ? value.item(0) : value)
                    .toList();
            Type type = column && symbol.type().arrayRank() == 0 ? Type.VECTOR : symbol.type();
            Transform.of(type, constraint.kind(), values.get(0).shape(), values.get(1), values.get(2), null, null)
                    .check(symbol.name(), values.get(0));
        });
    }

    private static boolean mayIncrement(Expression expression) {
        return Mentions.any(
                expression,
                inner -> inner instanceof Expression.Invocation call
                        && call.callee().name().endsWith("_lp"));
    }
}
