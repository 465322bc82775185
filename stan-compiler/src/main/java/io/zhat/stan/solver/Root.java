package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.matrix.Lu;
import java.util.Arrays;

/**
 * Solves f(y, parameters) = 0. The inputs are a guess and the parameters. It takes Newton's steps, shortened where they overshoot.
 * If those fail, it starts again with the cautious steps of Levenberg and Marquardt. The gradient is that of the implicit function theorem.
 *
 * @param tolerance its absolute part bounds the length of f at the solution, and its relative part the last step
 */
public record Root(Operator f, int parameters, Tolerance tolerance) implements Operator {
    private static final int MAX_HALVINGS = 30;

    @Override
    public int outputs() {
        return f.outputs();
    }

    @Override
    public double cost(int inputs) {
        return 10.0 * (outputs() + 1) * (f.cost(inputs) + 0.3 * outputs() * outputs());
    }

    @Override
    public Workspace newWorkspace() {
        return new Search();
    }

    private final class Search implements Workspace {
        private final int size = outputs();
        private final BoundFunction system = new BoundFunction(f, size, parameters);
        private final Lu lu = new Lu(size);
        private final double[] jacobian = new double[size * size];
        private final double[] damped = new double[size * size];
        private final double[] residual = new double[size];
        private final double[] step = new double[size];
        private final double[] smallestStep = new double[size];

        @Override
        public void forward(double[] in, double[] y) {
            system.bind(in);
            System.arraycopy(in, 0, y, 0, size);
            double miss = newton(y);
            if (!(miss <= tolerance.absolute())) {
                System.arraycopy(in, 0, y, 0, size);
                marquardt(y);
                miss = newton(y);
            }
            if (!(miss <= tolerance.absolute())) {
                throw new Rejection("the solver found no root: the length of the function is " + miss
                        + ", but must be at most " + tolerance.absolute());
            }
        }

        /** Moves y as far as Newton's method gets, and returns the length of f there. */
        private double newton(double[] y) {
            double miss = missAt(y, 0);
            Arrays.fill(smallestStep, Double.POSITIVE_INFINITY);
            for (int taken = 0; taken < tolerance.maxSteps() && miss > 0; taken++) {
                linearise();
                System.arraycopy(residual, 0, step, 0, size);
                lu.factor(jacobian);
                lu.solve(step, 0);
                boolean settled = miss <= tolerance.absolute() && isNegligible(y, 1);
                if (!tryNewton(y, miss)) {
                    break;
                }
                miss = accept(y);
                if (settled) {
                    break;
                }
            }
            return miss;
        }

        /** Finds a share of the step that is worth taking. A small f proves nothing, since its units are arbitrary. */
        private boolean tryNewton(double[] y, double miss) {
            boolean contracts = contracts(y);
            for (int trial = 0; trial < MAX_HALVINGS && Double.isFinite(length(step)); trial++) {
                double share = Math.scalb(1.0, -trial);
                if (missAt(y, share) < miss) {
                    return true;
                } else if (isNegligible(y, share)) {
                    break;
                }
            }
            // The rounding of a large equation can hide the progress of a small one.
            return contracts && Double.isFinite(length(step)) && missAt(y, 1) <= tolerance.absolute();
        }

        /** Returns whether some unknown that still moves does so by less than ever before. */
        private boolean contracts(double[] y) {
            boolean contracts = false;
            for (int i = 0; i < size; i++) {
                double distance = Math.abs(step[i]);
                contracts |= distance > tolerance.relative() * Math.abs(y[i]) && distance < smallestStep[i];
                smallestStep[i] = Math.min(smallestStep[i], distance);
            }
            return contracts;
        }

        /** Judges each unknown by its own size, since the gradient may rest on a small one. */
        private boolean isNegligible(double[] y, double share) {
            for (int i = 0; i < size; i++) {
                if (!(share * Math.abs(step[i]) <= tolerance.relative() * Math.abs(y[i]))) {
                    return false;
                }
            }
            return true;
        }

        private void marquardt(double[] y) {
            double miss = missAt(y, 0);
            linearise();
            double damping = Simd.dot(jacobian, jacobian);
            for (int tried = 0; tried < tolerance.maxSteps() && miss > tolerance.absolute(); tried++) {
                if (!(damping > 0 && damping < Double.POSITIVE_INFINITY)) {
                    return; // stalled: no step can help any more
                }
                dampedStep(damping);
                if (Double.isFinite(length(step)) && missAt(y, 1) < miss) {
                    miss = accept(y);
                    linearise();
                    damping /= 3;
                } else {
                    damping *= 4;
                }
            }
        }

        /** Solves (J' J + damping I) step = J' f. */
        private void dampedStep(double damping) {
            Arrays.fill(damped, 0);
            Arrays.fill(step, 0);
            for (int i = 0; i < size; i++) {
                damped[i * size + i] += damping;
                Simd.axpy(residual[i], jacobian, i * size, step, 0, size);
                for (int j = 0; j < size; j++) {
                    Simd.axpy(jacobian[i * size + j], jacobian, i * size, damped, j * size, size);
                }
            }
            lu.factor(damped);
            lu.solve(step, 0);
        }

        private void linearise() {
            System.arraycopy(system.out, 0, residual, 0, size);
            system.jacobian(jacobian, size);
        }

        /** Moves y to the point last tried, and returns the length of f there. */
        private double accept(double[] y) {
            System.arraycopy(system.in, 0, y, 0, size);
            return length(system.out);
        }

        /** Returns the length of f after a share of the step. */
        private double missAt(double[] y, double share) {
            for (int i = 0; i < size; i++) {
                system.in[i] = share == 0 ? y[i] : y[i] - share * step[i];
            }
            system.evaluate();
            return length(system.out);
        }

        @Override
        public void backward(double[] in, double[] y, double[] outAdjoint, double[] inAdjoint) {
            missAt(y, 0);
            system.jacobian(jacobian, size);
            lu.factor(jacobian);
            lu.solveTransposed(outAdjoint, 0);
            for (int i = 0; i < size; i++) {
                system.weights[i] = -outAdjoint[i];
            }
            system.pullBack();
            system.collect(inAdjoint);
        }

        private static double length(double[] vector) {
            return Math.sqrt(Simd.dot(vector, vector));
        }
    }
}
