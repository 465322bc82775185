package io.zhat.stan.prior;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Computes a prior trace's numbers again from other inputs: constants for a draw, or those of a new trace for a density. */
final class Replay {
    private final Ancestry ancestry;
    private final Nodes nodes;
    private final @Nullable Real[] known;

    Replay(Ancestry ancestry) {
        this.ancestry = ancestry;
        nodes = ancestry.graph.nodes();
        known = new Real[ancestry.members.cardinality()];
    }

    void define(Value inputs, Value values) {
        for (int i = 0; i < inputs.size(); i++) {
            set(inputs.get(i).node(), values.get(i));
        }
    }

    Real of(Real number) {
        if (number.isConstant()) {
            return number;
        }
        if (!isKnown(number.node())) {
            computeUpTo(number.node());
        }
        return get(number.node());
    }

    Real[] of(List<Real> numbers) {
        Real[] results = new Real[numbers.size()];
        Arrays.setAll(results, i -> of(numbers.get(i)));
        return results;
    }

    Value of(Value value) {
        return value.isConstant() ? value : value.map(this::of);
    }

    /** Has its own stack, since a long sum is as deep as it is long. */
    private void computeUpTo(int root) {
        Deque<Integer> stack = new ArrayDeque<>(List.of(root));
        while (!stack.isEmpty()) {
            int node = stack.peek();
            int depth = stack.size();
            for (int i = 0; i < nodes.arity(node) && !isKnown(node); i++) {
                if (!isKnown(nodes.operand(node, i))) {
                    stack.push(nodes.operand(node, i));
                }
            }
            if (stack.size() == depth && !isKnown(stack.pop())) {
                set(node, compute(node));
            }
        }
    }

    private Real compute(int node) {
        Op op = nodes.op(node);
        Real[] x = new Real[nodes.arity(node)];
        Arrays.setAll(x, i -> get(nodes.operand(node, i)));
        return switch (op.kind()) {
            case INPUT -> throw new IllegalStateException("a number is needed before it is drawn");
            case RESULT -> get(node);
            case APPLY -> {
                Real[] results = Real.apply(op.operator(), x);
                for (int i = 0; i < results.length; i++) {
                    set(node + 1 + i, results[i]);
                }
                yield Real.NAN;
            }
            case LINEAR ->
                IntStream.range(0, x.length / 2)
                        .mapToObj(i -> x[2 * i + 1].times(x[2 * i + 2]))
                        .reduce(x[0], Real::plus);
            default -> Real.apply(op, x[0], x.length > 1 ? x[1] : Real.ZERO, x.length > 2 ? x[2] : Real.ZERO);
        };
    }

    private boolean isKnown(int reference) {
        return Nodes.isConstant(reference) || known[ancestry.slot(reference)] != null;
    }

    private Real get(int reference) {
        return Nodes.isConstant(reference)
                ? Real.of(nodes.constant(reference))
                : Objects.requireNonNull(known[ancestry.slot(reference)]);
    }

    private void set(int node, Real value) {
        if (ancestry.members.get(node)) {
            known[ancestry.slot(node)] = value;
        }
    }
}
