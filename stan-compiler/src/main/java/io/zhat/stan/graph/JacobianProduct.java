package io.zhat.stan.graph;

import io.zhat.simd.Simd;
import java.util.Arrays;

/**
 * J V, where J is the Jacobian of an operator. The inputs are the operator's and then the columns of V; the outputs go
 * by rows. The product is exact. Its own derivative by the point takes central differences, since operators have no
 * second derivatives.
 */
record JacobianProduct(Operator operator, int inputs, int columns) implements Operator {
    /** Near the fourth root of the machine's precision, since differences may be taken of differences. */
    private static final double STEP = 1e-4;

    @Override
    public int outputs() {
        return operator.outputs() * columns;
    }

    @Override
    public double cost(int allInputs) {
        return operator.cost(inputs) * (operator.outputs() + 3 * columns);
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final Workspace inner = operator.newWorkspace();
        private final double[] x = new double[inputs];
        private final double[] y = new double[operator.outputs()];
        private final double[] weights = new double[y.length];
        private final double[] gradient = new double[inputs];

        @Override
        public void forward(double[] in, double[] out) {
            evaluate(in, 0, 0);
            for (int row = 0; row < y.length; row++) {
                Arrays.fill(weights, 0);
                weights[row] = 1;
                pullBack();
                for (int column = 0; column < columns; column++) {
                    double sum = 0;
                    for (int i = 0, v = start(column); i < inputs; i++, v++) {
                        sum += in[v] == 0 ? 0 : gradient[i] * in[v];
                    }
                    out[row * columns + column] = sum;
                }
            }
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            for (int column = 0; column < columns; column++) {
                Simd.axpy(1, gradientAt(in, column, 0, outAdjoint), 0, inAdjoint, start(column), inputs);
                double step = step(in, column);
                for (int side = -1; step > 0 && side <= 1; side += 2) {
                    Simd.axpy(
                            0.5 * side / step,
                            gradientAt(in, column, side * step, outAdjoint),
                            0,
                            inAdjoint,
                            0,
                            inputs);
                }
            }
        }

        /** Returns a step along a column that is small beside the inputs which it moves, or 0 if it moves none. */
        private double step(double[] in, int column) {
            double speed = 0;
            double size = 0;
            for (int i = 0, v = start(column); i < inputs; i++, v++) {
                speed = Math.max(speed, Math.abs(in[v]));
                size = Math.max(size, in[v] == 0 ? 0 : Math.abs(in[i]));
            }
            // Inputs that are 0 but for rounding tell nothing of their scale.
            return speed == 0 ? 0 : STEP * (size < STEP * STEP ? 1 : size) / speed;
        }

        private double[] gradientAt(double[] in, int column, double step, double[] outAdjoint) {
            evaluate(in, column, step);
            for (int row = 0; row < y.length; row++) {
                weights[row] = outAdjoint[row * columns + column];
            }
            pullBack();
            return gradient;
        }

        private void evaluate(double[] in, int column, double step) {
            System.arraycopy(in, 0, x, 0, inputs);
            if (step != 0) {
                Simd.axpy(step, in, start(column), x, 0, inputs);
            }
            inner.forward(x, y);
        }

        private void pullBack() {
            Arrays.fill(gradient, 0);
            inner.backward(x, y, weights, gradient);
        }

        private int start(int column) {
            return (1 + column) * inputs;
        }
    }
}
