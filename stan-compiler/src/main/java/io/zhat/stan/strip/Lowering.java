package io.zhat.stan.strip;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Rewrites the nodes that depend on the row for vector loops: composite operations are spelled out, gates are dropped,
 * and equal nodes become one, so that a derivative shares the exponential of its value.
 */
final class Lowering {
    private final RowGraph graph;
    private final Map<Integer, Real> lowered = new HashMap<>();
    private final Map<Integer, Real[]> outputs = new HashMap<>();
    private final Map<List<Object>, Real> unique = new HashMap<>();

    Lowering(RowGraph graph) {
        this.graph = graph;
    }

    static Real apply(Op op, Real... x) {
        return op.kind() == Op.Kind.SELECT
                ? Real.select(x[0], x[1], x[2])
                : Real.apply(op, x[0], x.length > 1 ? x[1] : Real.ZERO, x.length > 2 ? x[2] : Real.ZERO);
    }

    Real lower(Real number) {
        if (!graph.dependsOnRow(number)) {
            return number;
        }
        Real result = lowered.get(number.node());
        if (result == null) {
            result = rewrite(number);
            lowered.put(number.node(), result);
            if (!result.isConstant()) {
                lowered.putIfAbsent(result.node(), result);
            }
        }
        return result;
    }

    private Real rewrite(Real number) {
        Op op = graph.op(number);
        Real[] operands = graph.operands(number);
        if (op.kind() == Op.Kind.INPUT) {
            return number;
        } else if (op.kind() == Op.Kind.RESULT) {
            return results(operands[0])[number.node() - operands[0].node() - 1];
        } else if (op.kind() == Op.Kind.GATE || op.kind() == Op.Kind.DETACH) {
            return lower(operands[operands.length - 1]);
        }
        Real[] x = Arrays.stream(operands).map(this::lower).toArray(Real[]::new);
        if (graph.table(op) != null) {
            return graph.lookUp(Objects.requireNonNull(graph.table(op)), x[0]);
        } else if (op.kind() == Op.Kind.COMPOSITE) {
            return lower(op.expand(x));
        }
        return op.kind() == Op.Kind.LINEAR ? lower(RowGraph.linear(x)) : simplified(op, x);
    }

    private Real[] results(Real application) {
        Real[] results = outputs.get(application.node());
        if (results == null) {
            Real[] x =
                    Arrays.stream(graph.operands(application)).map(this::lower).toArray(Real[]::new);
            results = Real.apply(graph.op(application).operator(), x);
            outputs.put(application.node(), results);
        }
        return results;
    }

    private Real simplified(Op op, Real... x) {
        Real a = x[0];
        Real b = x[x.length > 1 ? 1 : 0];
        if (op == Ops.SQUARE) {
            return simplified(Ops.MULTIPLY, a, a);
        } else if (op == Ops.DIVIDE && !graph.dependsOnRow(b) && !a.is(1)) {
            return simplified(Ops.MULTIPLY, a, simplified(Ops.DIVIDE, Real.ONE, b));
        } else if ((op == Ops.MULTIPLY && b.is(1)) || ((op == Ops.ADD || op == Ops.SUBTRACT) && b.is(0))) {
            return a;
        } else if ((op == Ops.MULTIPLY && a.is(1)) || (op == Ops.ADD && a.is(0))) {
            return b;
        } else if (op == Ops.NEGATE && !a.isConstant() && graph.op(a) == Ops.NEGATE) {
            return graph.operands(a)[0];
        } else if (op == Ops.SELECT && key(b).equals(key(x[2]))) {
            return b;
        }
        List<Object> key = Stream.concat(Stream.of(op), Arrays.stream(x).map(Lowering::key))
                .toList();
        return unique.computeIfAbsent(key, unused -> apply(op, x));
    }

    private static Object key(Real number) {
        if (number.isConstant()) {
            return number.value();
        }
        return number.node();
    }
}
