package io.zhat.stan.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reverse-mode differentiation of a tape, one node at a time. */
public final class ReverseSweep {
    private final Graph tape;
    private final Nodes nodes;
    private final double[] adjoints;
    private final BitSet reached = new BitSet();

    /** For each node whose adjoint is not finite, the node at which that began. */
    private final Map<Integer, Integer> origins = new HashMap<>();

    private int current;

    /** A derivative by an input that is not finite, and the node whose own derivative made it so. */
    public record Singularity(int input, double derivative, int node) {}

    private ReverseSweep(Graph tape, Real[] results, double[] weights) {
        this.tape = tape;
        nodes = tape.nodes();
        adjoints = new double[nodes.size()];
        for (int i = 0; i < results.length; i++) {
            if (weights[i] != 0) {
                add(results[i].node(), weights[i]);
            }
        }
        for (current = reached.length() - 1; current >= 0; current = reached.previousSetBit(current - 1)) {
            pullBack(current);
        }
    }

    /** Returns the derivative of the weighted sum of {@code results} by each node. The inputs come first. */
    public static double[] adjoints(Graph tape, Real[] results, double[] weights) {
        return new ReverseSweep(tape, results, weights).adjoints;
    }

    /** Returns the first of the inputs by which the result has no finite derivative, if there is one. */
    public static Optional<Singularity> firstSingularity(Graph tape, Real result, int inputs) {
        ReverseSweep sweep = new ReverseSweep(tape, new Real[] {result}, new double[] {1});
        return IntStream.range(0, inputs)
                .filter(i -> !Double.isFinite(sweep.adjoints[i]))
                .mapToObj(i -> new Singularity(i, sweep.adjoints[i], sweep.origins.getOrDefault(i, i)))
                .findFirst();
    }

    private void add(int reference, double adjoint) {
        if (!Nodes.isConstant(reference)) {
            adjoints[reference] += adjoint;
            reached.set(reference);
            if (!Double.isFinite(adjoint)) {
                origins.putIfAbsent(reference, origins.getOrDefault(current, current));
            }
        }
    }

    private void pullBack(int node) {
        Op op = nodes.op(node);
        switch (op.kind()) {
            case INPUT -> {}
            case RESULT -> {
                if (adjoints[node] != 0) {
                    add(nodes.operand(node, 0), adjoints[node]); // only to reach the operator
                }
            }
            case APPLY -> pullBackOperator(node, op.operator().outputs());
            default -> {
                Real[] x = new Real[op.arity()];
                Arrays.setAll(x, i -> Real.of(value(nodes.operand(node, i))));
                for (int i = 0; i < x.length; i++) {
                    int operand = nodes.operand(node, i);
                    if (!Nodes.isConstant(operand) && op.isDifferentiableBy(i)) {
                        add(
                                operand,
                                op.pullBackPastInfinities(i, x, Real.of(value(node)), Real.of(adjoints[node]))
                                        .value());
                    }
                }
            }
        }
    }

    private void pullBackOperator(int node, int outputs) {
        double[] in = new double[nodes.arity(node)];
        double[] out = new double[outputs];
        Arrays.setAll(in, i -> value(nodes.operand(node, i)));
        Arrays.setAll(out, i -> value(node + 1 + i));
        double[] inAdjoint = new double[in.length];
        tape.workspace(node).backward(in, out, Arrays.copyOfRange(adjoints, node + 1, node + 1 + outputs), inAdjoint);
        for (int i = 0; i < in.length; i++) {
            if (inAdjoint[i] != 0) {
                add(nodes.operand(node, i), inAdjoint[i]);
            }
        }
    }

    private double value(int reference) {
        return tape.real(reference).value();
    }
}
