package io.zhat.stan.backend;

import io.zhat.model.Density;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.TapeOperator;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Compiles traces. A function rejects its input where a guard of the trace fails. */
public final class Backend {
    private Backend() {}

    public static CompiledDensity density(Graph trace, Real target) {
        Operator operator = operator(trace, new Real[] {target});
        return new CompiledDensity() {
            @Override
            public Density newDensity() {
                Operator.Workspace workspace = operator.newWorkspace();
                double[] out = new double[1];
                return new Density() {
                    @Override
                    public double logDensity(double[] point) {
                        try {
                            workspace.forward(point, out);
                            return out[0];
                        } catch (Rejection rejection) {
                            return Double.NaN;
                        }
                    }

                    @Override
                    public double logDensity(double[] point, double[] gradient) {
                        double value = logDensity(point);
                        if (Double.isFinite(value)) {
                            Arrays.fill(gradient, 0);
                            workspace.backward(point, out, new double[] {1}, gradient);
                        }
                        return value;
                    }
                };
            }

            @Override
            public double cost() {
                return trace.nodes().size();
            }
        };
    }

    public static Operator forwardOnly(Graph trace, Real[] results) {
        return operator(trace, results);
    }

    /** Replays the trace on a tape. */
    public static Operator operator(Graph trace, Real[] results) {
        Nodes nodes = trace.nodes();
        return new TapeOperator(results.length, inputs -> {
            Real[] values = Arrays.copyOf(inputs, nodes.size());
            for (int node = inputs.length; node < values.length; node++) {
                Op op = nodes.op(node);
                Real[] x = new Real[Math.max(3, nodes.arity(node))];
                Arrays.fill(x, Real.ZERO);
                for (int i = 0; i < nodes.arity(node); i++) {
                    int operand = nodes.operand(node, i);
                    x[i] = operand < 0 ? Real.of(nodes.constant(operand)) : values[operand];
                }
                if (op.kind() == Op.Kind.APPLY) {
                    Real[] outputs = Real.apply(op.operator(), Arrays.copyOf(x, nodes.arity(node)));
                    System.arraycopy(outputs, 0, values, node + 1, outputs.length);
                    node += outputs.length;
                } else if (op.kind() == Op.Kind.LINEAR) {
                    values[node] = x[0];
                    for (int i = 1; i < nodes.arity(node); i += 2) {
                        values[node] = values[node].plus(x[i].times(x[i + 1]));
                    }
                } else {
                    values[node] = Real.apply(op, x[0], x[1], x[2]);
                }
            }
            UnaryOperator<Real> replayed = number -> number.isConstant() ? number : values[number.node()];
            trace.guards().forEach(guard -> Checks.require(replayed.apply(guard), () -> "an argument is invalid"));
            return Arrays.stream(results).map(replayed).toArray(Real[]::new);
        });
    }
}
