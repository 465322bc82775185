package io.zhat.stan.strip;

import io.zhat.methods.Run;
import io.zhat.rows.RowBlock;
import io.zhat.rows.RowModel;
import io.zhat.simd.Simd;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The term of one row, compiled. Its guards are checked where that costs least: on the data once, or on each point. */
public final class RowTerm {
    /** A trace from the features and the cells, and what some numbers of the whole trace are in it. */
    record Upper(RowGraph graph, List<Real> features, int inputs, List<Real> results) {
        static Upper of(RowGraph whole, List<Real> results) {
            Features features = new Features(whole, results);
            int count = features.chosen().size();
            RowGraph graph = new RowGraph(Graph.trace(), count);
            Real[] inputs = graph.graph().inputs(count + inputsOf(whole) - whole.firstCell());
            UnaryOperator<Real> copy = features.copyInto(graph, inputs);
            return new Upper(
                    graph,
                    features.chosen(),
                    inputs.length,
                    results.stream().map(copy).toList());
        }
    }

    private final ColumnFormula validity;
    private final Operator features;
    private final int inputs;
    private final TermKernel values;
    private final TermKernel gradients;

    /** Takes over the guards of the trace. */
    public RowTerm(RowGraph whole, Real term) {
        List<Real> guards = whole.graph().guards();
        List<Real> results = new ArrayList<>(List.of(term));
        Real valid = Real.ONE;
        for (Real guard : guards) {
            if (whole.dependsOnRow(guard) && whole.dependsOnPoint(guard)) {
                results.add(guard);
            } else if (whole.dependsOnRow(guard)) {
                valid = valid.and(guard);
            }
        }
        guards.removeIf(whole::dependsOnRow);
        validity = new ColumnFormula(whole, valid);
        Upper upper = Upper.of(whole, results);
        inputs = inputsOf(whole);
        features = TraceCompiler.operator(whole.graph(), upper.features().toArray(Real[]::new));
        List<Real> copies = upper.results();
        List<Real> perPoint = copies.subList(1, copies.size());
        values = new TermKernel(upper.graph(), upper.inputs(), copies.get(0), perPoint, false);
        gradients = new TermKernel(upper.graph(), upper.inputs(), copies.get(0), perPoint, true);
    }

    /** Returns the first row that the program rejects whatever the point, or else -1. */
    public int firstInvalid(RowBlock block) {
        double[] valid = validity.over(block);
        return IntStream.range(0, valid.length)
                .filter(row -> valid[row] == 0)
                .findFirst()
                .orElse(-1);
    }

    public int features() {
        return features.outputs();
    }

    public double cost() {
        return gradients.cost();
    }

    public RowModel.FeatureMap newFeatureMap() {
        Operator.Workspace workspace = features.newWorkspace();
        double[] in = new double[inputs];
        double[] inAdjoint = new double[inputs];
        double[] out = new double[features()];
        double[] outAdjoint = new double[out.length];
        return new RowModel.FeatureMap() {
            @Override
            public boolean forward(double[] point, double[] result) {
                System.arraycopy(point, 0, in, 0, point.length);
                try {
                    workspace.forward(in, out);
                } catch (Rejection rejection) {
                    return false;
                }
                System.arraycopy(out, 0, result, 0, out.length);
                return true;
            }

            @Override
            public void backward(double[] byFeatures, double[] gradient) {
                System.arraycopy(byFeatures, 0, outAdjoint, 0, outAdjoint.length);
                Arrays.fill(inAdjoint, 0);
                workspace.backward(in, out, outAdjoint, inAdjoint);
                Simd.axpy(1, inAdjoint, 0, gradient, 0, gradient.length);
            }
        };
    }

    public RowModel.RowSum newRowSum() {
        TermKernel.Run ofValues = values.new Run();
        TermKernel.Run ofGradients = gradients.new Run();
        return (block, points, withGradient) -> (withGradient ? ofGradients : ofValues).over(block, points);
    }

    private static int inputsOf(RowGraph graph) {
        Nodes nodes = graph.graph().nodes();
        return (int) IntStream.range(0, nodes.size())
                .takeWhile(node -> nodes.is(node, Ops.INPUT))
                .count();
    }
}
