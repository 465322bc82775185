package io.zhat.stan.strip;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The derivatives of one row's term by the numbers that all rows share, as further nodes of its graph. */
final class RowAdjoints {
    /** What a row adds to the adjoint of one shared number, or with a position, of that entry of a table. */
    record Share(List<Real> targets, @Nullable Real position, Real amount) {}

    private final RowGraph graph;
    private final Map<Integer, Real> adjoints = new HashMap<>();
    private final List<Share> shares = new ArrayList<>();

    private RowAdjoints(RowGraph graph) {
        this.graph = graph;
    }

    static List<Share> of(RowGraph graph, Real term) {
        RowAdjoints sweep = new RowAdjoints(graph);
        sweep.add(term, Real.ONE);
        BitSet needed = graph.ancestors(List.of(term));
        for (int node = needed.length() - 1; node >= 0; node = needed.previousSetBit(node - 1)) {
            sweep.visit(graph.graph().real(node));
        }
        return sweep.shares;
    }

    private void visit(Real node) {
        Real adjoint = adjoints.get(node.node());
        Op op = graph.op(node);
        Real[] table = graph.table(op);
        if (adjoint == null) {
            return;
        } else if (!graph.dependsOnRow(node)) {
            shares.add(new Share(List.of(node), null, adjoint));
            return;
        }
        Real[] x = graph.operands(node);
        if (table != null) {
            shares.add(new Share(List.of(table), x[0], adjoint));
        } else if (op.kind() == Op.Kind.RESULT) {
            adjoints.put(x[0].node(), Real.ONE); // only marks the application as reached
        } else if (op.kind() == Op.Kind.APPLY) {
            Real[] inputs = Arrays.copyOf(x, x.length + op.operator().outputs());
            for (int i = x.length; i < inputs.length; i++) {
                inputs[i] = adjoints.getOrDefault(node.node() + 1 + i - x.length, Real.ZERO);
            }
            Real[] pulled = Real.apply(new PullBack(op.operator(), x.length), inputs);
            for (int i = 0; i < x.length; i++) {
                add(x[i], pulled[i]);
            }
        } else {
            for (int i = 0; i < x.length; i++) {
                if (op.isDifferentiableBy(i) && graph.dependsOnPoint(x[i])) {
                    add(x[i], op.pullBack(i, x, node, adjoint));
                }
            }
        }
    }

    private void add(Real number, Real amount) {
        if (graph.dependsOnPoint(number) && !amount.is(0)) {
            adjoints.merge(number.node(), amount, Real::plus);
        }
    }

    /** From an operator's inputs and the adjoints of its outputs to the adjoints of its inputs. */
    private record PullBack(Operator operator, int outputs) implements Operator {
        @Override
        public double cost(int inputs) {
            return operator.cost(outputs);
        }

        @Override
        public Workspace newWorkspace() {
            Workspace inner = operator.newWorkspace();
            double[] x = new double[outputs];
            double[] y = new double[operator.outputs()];
            double[] adjoint = new double[y.length];
            return new Workspace() {
                @Override
                public void forward(double[] in, double[] out) {
                    System.arraycopy(in, 0, x, 0, x.length);
                    System.arraycopy(in, x.length, adjoint, 0, adjoint.length);
                    inner.forward(x, y);
                    Arrays.fill(out, 0);
                    inner.backward(x, y, adjoint, out);
                }

                @Override
                public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                    throw new UnsupportedOperationException("a row's term has no second derivative");
                }
            };
        }
    }
}
