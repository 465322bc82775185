package io.zhat.stan.shard;

import io.zhat.stan.shard.Part.Position;
import io.zhat.stan.shard.Part.Role;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What is known at one place of the program's blocks, or of one copy of a function, while a side is written. */
final class Context {
    /** What only a later statement may show. It holds for both sides, and the split repeats until it stops growing. */
    static final class Facts {
        final Set<Symbol> sums = new HashSet<>();

        /** Variables that a loop over the rows overwrites, each with a place where it does. */
        final Map<Symbol, Span> scratch = new LinkedHashMap<>();

        Role result = Role.PLAIN;

        int size() {
            return sums.size() + scratch.size() + (result == Role.PLAIN ? 0 : 1);
        }
    }

    final Split split;
    final Side side;
    final Facts facts;
    final Set<Symbol> columns = new HashSet<>();
    final Map<Symbol, Position> positions = new HashMap<>();

    /** The sums that the present loop over the rows adds to. */
    final Set<Symbol> accumulating = new HashSet<>();

    final ExpressionSplitter expressions = new ExpressionSplitter(this);
    final StatementSplitter statements = new StatementSplitter(this);
    final boolean inFunction;

    /** Whether the code sees data only, so that a sum over the rows is a number known before the run. */
    boolean inData;

    /** Whether the code runs once for each row. */
    boolean inRow;

    private int slots;

    Context(Split split, Side side, Facts facts, int slots, boolean inFunction) {
        this.split = split;
        this.side = side;
        this.facts = facts;
        this.slots = slots;
        this.inFunction = inFunction;
    }

    Symbol newSymbol(String name, Type type) {
        return new Symbol(name, type, inFunction ? slots++ : split.newSlot());
    }

    /** Returns the size of a function's frame. */
    int slots() {
        return slots;
    }

    /** Returns what a plain value adds to a sum on this side: it counts once, so it belongs to the rest. */
    Expression asSum(Part part) {
        if (part.isColumn()) {
            throw part.misused();
        }
        Expression expression = part.expression();
        return part.isPlain() && side == Side.TERM && !inRow
                ? Synthetic.zero(expression.type(), expression.span(), List.of(expression))
                : expression;
    }
}
