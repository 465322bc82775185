package io.zhat.stan.eval;

import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Evaluates expressions. */
final class Expressions {
    private final Machine machine;
    private final Calls calls;

    Expressions(Machine machine) {
        this.machine = machine;
        this.calls = new Calls(machine);
    }

    Calls calls() {
        return calls;
    }

    Value value(Expression expression, Frame frame) {
        try {
            return switch (expression.kind()) {
                case LITERAL -> Value.of(((Expression.Literal) expression).value());
                case READ -> frame.get(((Expression.Read) expression).symbol());
                case INDEXED -> index((Expression.Indexed) expression, frame);
                case INVOCATION -> {
                    Expression.Invocation invocation = (Expression.Invocation) expression;
                    yield calls.invoke(invocation, values(invocation.arguments(), frame));
                }
                case CONDITIONAL -> choose((Expression.Conditional) expression, frame);
                case STACK -> stack((Expression.Stack) expression, frame);
                case COMPOUND -> Value.tuple(values(((Expression.Compound) expression).parts(), frame));
                case FIELD -> {
                    Expression.Field field = (Expression.Field) expression;
                    yield value(field.tuple(), frame).part(field.index());
                }
                case PROMOTION ->
                    value(((Expression.Promotion) expression).operand(), frame).promotedTo(expression.type());
                case TARGET -> Value.of(machine.target);
            };
        } catch (Rejection rejection) {
            throw Fault.at(expression.span(), rejection);
        }
    }

    List<Value> values(List<Expression> expressions, Frame frame) {
        List<Value> values = new ArrayList<>(expressions.size());
        for (Expression expression : expressions) {
            values.add(value(expression, frame));
        }
        return values;
    }

    @Nullable
    Value optional(@Nullable Expression expression, Frame frame) {
        return expression == null ? null : value(expression, frame);
    }

    int integer(Expression expression, Frame frame) {
        return value(expression, frame).real().intValue();
    }

    /** Returns 1 where the expression is not 0, and 0 where it is. */
    Real truth(Expression expression, Frame frame) {
        Real number = value(expression, frame).real();
        if (number.isKnown()) {
            return Real.of(number.value() != 0);
        }
        return expression.type().equals(Type.INT) && number.range() == Range.UNIT
                ? number
                : number.not().not();
    }

    /** Returns what a variable holds before it is assigned: NaN, or the smallest int. */
    Value blank(Statement.Declare declaration, Frame frame) {
        return SizedVariable.of(declaration, this, frame).blank();
    }

    int[] shape(Statement.Declare declaration, Frame frame) {
        int[] shape = declaration.sizes().stream()
                .mapToInt(size -> integer(size, frame))
                .toArray();
        try {
            Value.sizeOf(shape);
        } catch (Rejection rejection) {
            throw new Fault(declaration.span(), declaration.symbol().name() + ": " + rejection.getMessage());
        }
        return shape;
    }

    /** Applies the indexes of one bracket. */
    void narrow(Indexing selection, List<Index> indexes, Frame frame) {
        narrow(selection, indexes, frame, null);
    }

    private void narrow(Indexing selection, List<Index> indexes, Frame frame, @Nullable Lookup lookup) {
        selection.openBracket();
        for (Index index : indexes) {
            switch (index.kind()) {
                case SINGLE -> {
                    Expression expression = ((Index.Single) index).position();
                    Integer pinned = frame.pinned(expression);
                    Value position = pinned == null ? value(expression, frame) : Value.of(pinned);
                    if (lookup == null || !lookup.takes(selection, position)) {
                        selection.pick(position.real().intValue());
                    }
                }
                case MULTIPLE -> {
                    Value positions = value(((Index.Multiple) index).positions(), frame);
                    if (lookup == null || !lookup.takes(selection, positions)) {
                        selection.pick(positions.toInts());
                    }
                }
                case SLICE -> {
                    Expression from = ((Index.Slice) index).from();
                    Expression to = ((Index.Slice) index).to();
                    selection.slice(
                            from == null ? 1 : integer(from, frame),
                            to == null ? selection.nextExtent() : integer(to, frame));
                }
            }
        }
    }

    private Value index(Expression.Indexed indexed, Frame frame) {
        Value base = value(indexed.base(), frame);
        Indexing selection = new Indexing(base, () -> indexed.base().span().text());
        Lookup lookup = machine.trace == null ? null : new Lookup(machine, indexed, base);
        narrow(selection, indexed.indexes(), frame, lookup);
        return lookup == null ? selection.readFrom(base) : lookup.pickFrom(selection.readFrom(base));
    }

    private Value stack(Expression.Stack stack, Frame frame) {
        List<Value> items = values(stack.items(), frame);
        return Value.stack(
                items,
                items.isEmpty()
                        ? new int[stack.type().rank() - 1]
                        : items.get(0).axes());
    }

    private Value choose(Expression.Conditional conditional, Frame frame) {
        Real condition = truth(conditional.condition(), frame);
        if (condition.isKnown()) {
            return value(condition.is(1) ? conditional.ifTrue() : conditional.ifFalse(), frame);
        }
        Value ifTrue = side(condition, conditional.ifTrue(), frame);
        Value ifFalse = side(condition.not(), conditional.ifFalse(), frame);
        if (ifTrue == null || ifFalse == null) {
            return Optional.ofNullable(ifTrue == null ? ifFalse : ifTrue)
                    .orElseThrow(() -> new Rejection("neither side of the condition has a value"));
        }
        if (!ifTrue.hasShapeOf(ifFalse)) {
            return condition.intValue() == 0 ? ifFalse : ifTrue;
        }
        return ifTrue.like(i -> Real.select(condition, ifTrue.get(i), ifFalse.get(i)));
    }

    /** Returns the value of one side of an unknown condition, or null if that side always rejects. */
    private @Nullable Value side(Real condition, Expression expression, Frame frame) {
        Real outer = machine.path();
        machine.setPath(outer.and(condition));
        try {
            return value(expression, frame);
        } catch (Fault fault) {
            machine.abandonPath(fault);
            return null;
        } finally {
            machine.setPath(outer);
        }
    }
}
