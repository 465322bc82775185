package io.zhat.stan.graph;

import java.util.Arrays;
import java.util.BitSet;

/** Reverse-mode differentiation of a tape, one node at a time. */
public final class ReverseSweep {
    private final Graph tape;
    private final Nodes nodes;
    private final double[] adjoints;
    private final BitSet reached = new BitSet();

    private ReverseSweep(Graph tape) {
        this.tape = tape;
        nodes = tape.nodes();
        adjoints = new double[nodes.size()];
    }

    /** Returns the derivative of the weighted sum of {@code results} by each node. The inputs come first. */
    public static double[] adjoints(Graph tape, Real[] results, double[] weights) {
        ReverseSweep sweep = new ReverseSweep(tape);
        for (int i = 0; i < results.length; i++) {
            if (weights[i] != 0) {
                sweep.add(results[i].node(), weights[i]);
            }
        }
        for (int node = sweep.reached.length() - 1; node >= 0; node = sweep.reached.previousSetBit(node - 1)) {
            sweep.pullBack(node);
        }
        return sweep.adjoints;
    }

    private void add(int reference, double adjoint) {
        if (!Nodes.isConstant(reference)) {
            adjoints[reference] += adjoint;
            reached.set(reference);
        }
    }

    private void pullBack(int node) {
        Op op = nodes.op(node);
        switch (op.kind()) {
            case INPUT -> {}
            case RESULT -> {
                if (adjoints[node] != 0) {
                    reached.set(nodes.operand(node, 0));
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
