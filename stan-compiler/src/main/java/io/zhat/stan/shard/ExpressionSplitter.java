package io.zhat.stan.shard;

import io.zhat.stan.shard.Part.Position;
import io.zhat.stan.shard.Part.Role;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the role of an expression, and writes it for one side. */
final class ExpressionSplitter {
    private final Context context;

    ExpressionSplitter(Context context) {
        this.context = context;
    }

    Part split(Expression expression) {
        return switch (expression.kind()) {
            case LITERAL -> literal((Expression.Literal) expression);
            case READ -> read((Expression.Read) expression);
            case INDEXED -> indexed((Expression.Indexed) expression);
            case INVOCATION -> invocation((Expression.Invocation) expression);
            case CONDITIONAL -> conditional((Expression.Conditional) expression);
            case STACK ->
                Part.plain(new Expression.Stack(
                        Tree.operands(expression).stream().map(this::plain).toList(),
                        expression.type(),
                        expression.span()));
            case COMPOUND ->
                Part.plain(new Expression.Compound(
                        Tree.operands(expression).stream().map(this::plain).toList(),
                        expression.type(),
                        expression.span()));
            case FIELD -> {
                Expression.Field field = (Expression.Field) expression;
                yield Part.plain(new Expression.Field(plain(field.tuple()), field.index(), field.type(), field.span()));
            }
            case PROMOTION ->
                Part.plain(new Expression.Promotion(
                        plain(((Expression.Promotion) expression).operand()), expression.type(), expression.span()));
            case TARGET -> throw new NotShardable(expression.span(), "target() reads the sum over all of them");
        };
    }

    Expression plain(Expression expression) {
        return split(expression).requirePlain();
    }

    @Nullable
    Expression optional(@Nullable Expression expression) {
        return expression == null ? null : plain(expression);
    }

    /** Returns the indexes of a column, of which the first must take all its rows or the present one. */
    List<Index> ofColumn(List<Index> indexes, Span span) {
        Index first = indexes.get(0);
        boolean present =
                first instanceof Index.Single single && split(single.position()).isAt(Position.PRESENT);
        if (!present && !(first instanceof Index.Slice slice && takesAll(slice))) {
            throw new NotShardable(span, "this picks rows by their number, and a row's term may use no other row");
        }
        List<Index> all = new ArrayList<>(plain(indexes.subList(1, indexes.size())));
        all.add(0, present ? new Index.Single(Synthetic.integer(1, span)) : new Index.Slice(null, null));
        return all;
    }

    List<Index> plain(List<Index> indexes) {
        return indexes.stream().map(this::plain).toList();
    }

    private Index plain(Index index) {
        return switch (index.kind()) {
            case SINGLE -> new Index.Single(plain(((Index.Single) index).position()));
            case MULTIPLE -> new Index.Multiple(plain(((Index.Multiple) index).positions()));
            case SLICE -> new Index.Slice(optional(((Index.Slice) index).from()), optional(((Index.Slice) index).to()));
        };
    }

    private boolean takesAll(Index.Slice slice) {
        Expression from = slice.from();
        Expression to = slice.to();
        return (from == null || split(from).isAt(Position.FIRST))
                && (to == null || split(to).isAt(Position.LAST));
    }

    /** In {@code [a', b']'} the rows are the second axis only for a moment. */
    private Part invocation(Expression.Invocation call) {
        if (call.callee().name().equals("transpose")
                && call.arguments().get(0) instanceof Expression.Stack stack
                && stack.type().equals(Type.MATRIX)) {
            List<Part> items = stack.items().stream().map(this::split).toList();
            if (!items.isEmpty() && items.stream().allMatch(Part::isColumn)) {
                Expression stacked = new Expression.Stack(Part.expressions(items), stack.type(), stack.span());
                return new Part(Synthetic.withArguments(call, List.of(stacked)), Role.COLUMN);
            }
        }
        return new CallSplitter(context, call).split();
    }

    private static Part literal(Expression.Literal literal) {
        return new Part(
                literal,
                Role.PLAIN,
                literal.type().equals(Type.INT) ? new Position(0, 0, (long) literal.value()) : null);
    }

    private Part read(Expression.Read read) {
        Symbol symbol = read.symbol();
        Position position = context.positions.get(symbol);
        Span overwritten = context.facts.scratch.get(symbol);
        if (context.columns.contains(symbol)) {
            return new Part(read, Role.COLUMN);
        } else if (position != null && position.rows() != 0) {
            NotShardable refusal = new NotShardable(read.span(), "this uses the number of a row; make it a column");
            Expression number = Synthetic.call(
                    Type.INT, read.span(), List.of(), call -> Value.of(context.split.trace.forbidden(refusal)));
            return new Part(number, Role.PLAIN, position);
        } else if (overwritten != null && !context.inRow) {
            throw RowLoop.carried(symbol, overwritten);
        }
        boolean sum = context.facts.sums.contains(symbol) && !context.accumulating.contains(symbol);
        Part part = new Part(read, sum ? Role.SUM : Role.PLAIN, position);
        if (sum && context.inRow) {
            throw part.misused();
        }
        return part;
    }

    private Part indexed(Expression.Indexed indexed) {
        Part base = split(indexed.base());
        List<Index> indexes = indexed.indexes();
        if (indexes.isEmpty()) {
            return base;
        } else if (base.isColumn()) {
            List<Index> own = ofColumn(indexes, indexed.span());
            return own.get(0) instanceof Index.Single
                    ? Part.plain(context.split.gather.of(base.expression(), own, indexed, false))
                    : new Part(with(indexed, base.expression(), own), Role.COLUMN);
        }
        Expression table = base.requirePlain();
        // The first axis that stays is the first of the result, so it alone may be indexed by a column.
        int axis =
                (int) indexes.stream().takeWhile(Index.Single.class::isInstance).count();
        if (axis < indexes.size() && indexes.get(axis) instanceof Index.Multiple multiple) {
            Part groups = split(multiple.positions());
            if (groups.isColumn() && table.type().isReal()) {
                List<Index> own = new ArrayList<>(plain(indexes.subList(0, axis)));
                own.add(
                        context.side == Side.TERM
                                ? new Index.Single(groups.expression())
                                : new Index.Multiple(groups.expression()));
                own.addAll(plain(indexes.subList(axis + 1, indexes.size())));
                return new Part(
                        context.side == Side.TERM
                                ? context.split.gather.of(table, own, indexed, true)
                                : with(indexed, table, own),
                        Role.COLUMN);
            }
        }
        return Part.plain(
                context.inRow && table.type().isReal()
                        ? context.split.gather.of(table, plain(indexes), indexed, false)
                        : with(indexed, table, plain(indexes)));
    }

    private static Expression with(Expression.Indexed indexed, Expression base, List<Index> indexes) {
        return new Expression.Indexed(base, indexes, indexed.type(), indexed.span());
    }

    private Part conditional(Expression.Conditional conditional) {
        Expression condition = plain(conditional.condition());
        Part ifTrue = split(conditional.ifTrue());
        Part ifFalse = split(conditional.ifFalse());
        boolean alike = ifTrue.role() == ifFalse.role();
        return new Part(
                new Expression.Conditional(
                        condition,
                        alike ? ifTrue.expression() : context.asSum(ifTrue),
                        alike ? ifFalse.expression() : context.asSum(ifFalse),
                        conditional.type(),
                        conditional.span()),
                alike ? ifTrue.role() : Role.SUM);
    }
}
