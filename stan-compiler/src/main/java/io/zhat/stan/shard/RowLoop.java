package io.zhat.stan.shard;

import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A loop over the rows, which the term runs once and the rest not at all. A variable from outside may be assigned in
 * three ways: a column at the present row, a sum by adding to it, or scratch space that each row fills before reading.
 */
final class RowLoop {
    private final Context context;
    private final Statement body;
    private final Span span;
    private final Mentions mentions;
    private final List<Symbol> sums = new ArrayList<>();

    RowLoop(Context context, Statement body, Span span) {
        this.context = context;
        this.body = body;
        this.span = span;
        mentions = new Mentions(body);
    }

    static NotShardable carried(Symbol symbol, Span assignment) {
        return new NotShardable(assignment, symbol.name() + " may carry a value from one row to what follows it");
    }

    /** {@code once} makes the loop over the one row, given its body. */
    Statement split(UnaryOperator<Statement> once) {
        if (context.inRow) {
            throw new NotShardable(span, "each row's term goes over all rows here");
        }
        refuseExits(body, true);
        mentions.assignments.forEach(this::classify);
        List<Statement> before = new ArrayList<>();
        List<Statement> after = new ArrayList<>();
        if (context.inData) {
            sums.forEach(sum -> addTotal(sum, before, after));
        } else {
            context.facts.sums.addAll(sums);
        }
        if (context.side == Side.TERM) {
            context.facts.scratch.forEach((symbol, place) -> {
                if (mentions.touches(symbol)) {
                    before.add(forbid(symbol, place));
                }
            });
            context.inRow = true;
            context.accumulating.addAll(sums);
            before.add(once.apply(context.statements.split(body)));
            context.accumulating.clear();
            context.inRow = false;
        }
        before.addAll(after);
        return new Statement.Block(before, span);
    }

    private static void refuseExits(Statement statement, boolean inOwnLoop) {
        if (statement instanceof Statement.Return || (inOwnLoop && statement instanceof Statement.Break)) {
            throw new NotShardable(statement.span(), "one row may end the loop for the others");
        }
        boolean branches = statement instanceof Statement.Block || statement instanceof Statement.If;
        Tree.children(statement).forEach(inner -> refuseExits(inner, inOwnLoop && branches));
    }

    private void classify(Symbol symbol, List<Statement.Assign> assignments) {
        if (mentions.declared.contains(symbol) || context.columns.contains(symbol)) {
            return;
        }
        if (symbol.type().isScalar()
                && assignments.stream().allMatch(assign -> addsTo(symbol, assign.value()))
                && Collections.frequency(mentions.reads, symbol) == assignments.size()) {
            sums.add(symbol);
        } else {
            context.facts.scratch.putIfAbsent(symbol, assignments.get(0).span());
        }
    }

    private static boolean addsTo(Symbol symbol, Expression value) {
        if (value instanceof Expression.Invocation call && call.arguments().size() == 2) {
            String name = call.callee().name();
            return ((name.equals("operator+") || name.equals("operator-"))
                            && addsTo(symbol, call.arguments().get(0)))
                    || (name.equals("operator+")
                            && addsTo(symbol, call.arguments().get(1)));
        }
        return value instanceof Expression.Read read && read.symbol().equals(symbol);
    }

    /** The row adds to 0, and then the total of what rows add joins the earlier value. */
    private void addTotal(Symbol sum, List<Statement> before, List<Statement> after) {
        Symbol earlier = context.newSymbol(sum.name(), sum.type());
        Expression read = new Expression.Read(sum, span);
        before.addAll(Synthetic.define(earlier, read));
        before.add(Synthetic.assign(sum, Synthetic.integer(0, span)));
        Totals.Cursor totals = context.split.totals(context.side);
        after.add(Synthetic.assign(
                sum,
                Synthetic.call(
                        sum.type(),
                        span,
                        List.of(new Expression.Read(earlier, span), read),
                        call -> Value.of(call.real(0).plus(totals.next(Total.SUM, span, () -> call.real(1)))))));
    }

    /** Fills scratch space with a number that the term must not depend on, since an earlier row would have left it. */
    private Statement forbid(Symbol symbol, Span place) {
        NotShardable refusal = carried(symbol, place);
        RowTrace trace = context.split.trace;
        return Synthetic.assign(
                symbol, Synthetic.call(symbol.type(), span, List.of(new Expression.Read(symbol, span)), call -> {
                    Real leftOver = trace.forbidden(refusal);
                    return call.value(0).map(unused -> leftOver);
                }));
    }
}
