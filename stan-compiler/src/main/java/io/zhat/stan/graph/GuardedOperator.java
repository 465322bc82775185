package io.zhat.stan.graph;

import java.util.Arrays;

/** Runs an operator only where the last input is not 0: off its path it might reject its input, or never end. */
record GuardedOperator(Operator inner, int inputs) implements Operator {
    @Override
    public int outputs() {
        return inner.outputs();
    }

    @Override
    public double cost(int allInputs) {
        return inner.cost(inputs);
    }

    @Override
    public Workspace newWorkspace() {
        Workspace workspace = inner.newWorkspace();
        double[] innerIn = new double[inputs];
        double[] innerAdjoint = new double[inputs];
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                if (in[inputs] == 0) {
                    Arrays.fill(out, 0);
                } else {
                    System.arraycopy(in, 0, innerIn, 0, inputs);
                    workspace.forward(innerIn, out);
                }
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                if (in[inputs] != 0) {
                    System.arraycopy(inAdjoint, 0, innerAdjoint, 0, inputs);
                    workspace.backward(innerIn, out, outAdjoint, innerAdjoint);
                    System.arraycopy(innerAdjoint, 0, inAdjoint, 0, inputs);
                }
            }
        };
    }
}
