package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import java.util.Arrays;

/**
 * A compiled function whose inputs are a few arguments, which a solver varies, and then parameters, which stay fixed
 * during a solution. Derivatives by the parameters add up until they are collected. For one thread.
 */
final class BoundFunction {
    /** The arguments come first, and the caller writes them. */
    final double[] in;

    final double[] out;

    /** The weights of the outputs for {@link #pullBack}, which spoils them. */
    final double[] weights;

    /** The derivatives by the arguments, from the last {@link #pullBack}, and then the sums for the parameters. */
    final double[] adjoint;

    private final Operator.Workspace function;
    private final int arguments;
    private final double[] gradient;

    BoundFunction(Operator function, int arguments, int parameters) {
        this.function = function.newWorkspace();
        this.arguments = arguments;
        in = new double[arguments + parameters];
        adjoint = new double[in.length];
        gradient = new double[in.length];
        out = new double[function.outputs()];
        weights = new double[out.length];
    }

    /** Takes the parameters from the end of a solver's inputs. */
    void bind(double[] inputs) {
        int parameters = in.length - arguments;
        System.arraycopy(inputs, inputs.length - parameters, in, arguments, parameters);
        Arrays.fill(adjoint, 0);
    }

    void evaluate() {
        function.forward(in, out);
    }

    /** Differentiates the weighted sum of the outputs at the point last evaluated. */
    void pullBack() {
        for (int i = 0; i < arguments; i++) {
            adjoint[i] = 0;
        }
        function.backward(in, out, weights, adjoint);
    }

    /** Returns the derivatives of one output by all inputs at the point last evaluated, good until the next call. */
    double[] gradient(int output) {
        Arrays.fill(weights, 0);
        Arrays.fill(gradient, 0);
        weights[output] = 1;
        function.backward(in, out, weights, gradient);
        return gradient;
    }

    /** Writes the derivatives of the outputs by the first arguments, by rows, at the point last evaluated. */
    void jacobian(double[] matrix, int columns) {
        for (int i = 0; i < out.length; i++) {
            System.arraycopy(gradient(i), 0, matrix, i * columns, columns);
        }
    }

    /** Adds the sums for the parameters to the end of the adjoint of a solver's inputs, and starts them anew. */
    void collect(double[] inputAdjoint) {
        int parameters = in.length - arguments;
        Simd.axpy(1, adjoint, arguments, inputAdjoint, inputAdjoint.length - parameters, parameters);
        Arrays.fill(adjoint, 0);
    }
}
