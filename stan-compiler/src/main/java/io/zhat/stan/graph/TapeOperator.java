package io.zhat.stan.graph;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Runs a formula anew on a tape at each call, so it may branch and loop as it likes. It is slow and it allocates: the
 * tests' oracle, and the way for what cannot be traced.
 */
public record TapeOperator(int outputs, UnaryOperator<Real[]> formula) implements Operator {
    @Override
    public double cost(int inputs) {
        return 200.0 * (inputs + outputs);
    }

    @Override
    public Workspace newWorkspace() {
        return new Workspace() {
            private Graph tape = Graph.tape();
            private Real[] results = new Real[0];

            @Override
            public void forward(double[] in, double[] out) {
                tape = Graph.tape();
                results = formula.apply(tape.inputs(in));
                Arrays.setAll(out, i -> results[i].value());
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                double[] adjoints = ReverseSweep.adjoints(tape, results, outAdjoint);
                for (int i = 0; i < in.length; i++) {
                    inAdjoint[i] += adjoints[i];
                }
            }
        };
    }
}
