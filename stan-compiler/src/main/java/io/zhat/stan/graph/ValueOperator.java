package io.zhat.stan.graph;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Runs a formula on plain values at each call. Its results have no derivative: they are generated quantities, or mere signals. */
public record ValueOperator(int outputs, UnaryOperator<Real[]> formula) implements Operator, Operator.Workspace {
    @Override
    public Workspace newWorkspace() {
        return this;
    }

    @Override
    public void forward(double[] in, double[] out) {
        Real[] inputs = new Real[in.length];
        Arrays.setAll(inputs, i -> Real.of(in[i]));
        Real[] results = formula.apply(inputs);
        Arrays.setAll(out, i -> results[i].value());
    }

    @Override
    public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {}
}
