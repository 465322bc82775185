package io.zhat.stan.runtime;

import io.zhat.stan.graph.Operator;
import java.util.Arrays;

/** One application of an operator, whose results go to the slots from {@code output} on. */
public record OperatorStage(Operator operator, Wiring inputs, int output, boolean differentiated)
        implements CompiledStage {
    @Override
    public Step bind(Memory memory, Loops[] classes) {
        Operator.Workspace workspace = operator.newWorkspace();
        double[] in = new double[inputs.size()];
        double[] out = new double[operator.outputs()];
        double[] inAdjoint = new double[differentiated ? in.length : 0];
        double[] outAdjoint = new double[differentiated ? out.length : 0];
        inputs.writeConstants(in);
        return new Step() {
            @Override
            public void forward() {
                inputs.gather(memory.values, in);
                workspace.forward(in, out);
                System.arraycopy(out, 0, memory.values, output, out.length);
            }

            @Override
            public void backward() {
                if (differentiated && isReached()) {
                    System.arraycopy(memory.adjoints, output, outAdjoint, 0, out.length);
                    Arrays.fill(inAdjoint, 0);
                    workspace.backward(in, out, outAdjoint, inAdjoint);
                    inputs.scatterAdd(inAdjoint, memory.adjoints);
                }
            }

            /** An operator whose results count for nothing may have no derivative, like log |det A| at a singular A. */
            private boolean isReached() {
                int i = 0;
                while (i < out.length && memory.adjoints[output + i] == 0) {
                    i++;
                }
                return i < out.length;
            }
        };
    }
}
