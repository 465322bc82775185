package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.matrix.Lu;
import java.util.Arrays;

/** The implicit Radau IIA method of order 5, for stiff systems (Hairer and Wanner 1996, section IV.8). */
final class Radau implements Stepper {
    private static final int STAGES = 3;
    private static final int MAX_ITERATIONS = 10;
    private static final double ROOT = Math.sqrt(6);
    private static final double[] NODES = {(4 - ROOT) / 10, (4 + ROOT) / 10, 1};
    private static final double[][] WEIGHTS = {
        {(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225},
        {(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225},
        {(16 - ROOT) / 36, (16 + ROOT) / 36, 1 / 9.0}
    };
    private static final double[] ERROR = {-(13 + 7 * ROOT) / 3, (-13 + 7 * ROOT) / 3, -1 / 3.0};

    /** The real eigenvalue of the inverse of the weights. */
    private static final double GAMMA = 3 + Math.cbrt(9) - Math.cbrt(3);

    private final BoundFunction f;
    private final Tolerance tolerance;
    private final int size;

    /** The error estimate has only order 3, so it may exceed the tolerance by this factor. */
    private final double slack;

    private final Lu stageSolver;
    private final Lu errorSolver;
    private final double[] jacobian;
    private final double[] system;
    private final double[] states;
    private final double[] change;
    private double end;

    Radau(BoundFunction f, Tolerance tolerance) {
        this.f = f;
        this.tolerance = tolerance;
        size = f.out.length;
        slack = Math.max(1, 0.1 / Math.cbrt(tolerance.relative()));
        stageSolver = new Lu(stored());
        errorSolver = new Lu(size);
        jacobian = new double[size * size];
        system = new double[stored() * stored()];
        states = new double[stored()];
        change = new double[stored()];
    }

    @Override
    public double attempt(double t, double h, double[] y, double[] slope) {
        end = t + h;
        evaluate(y, 0, t);
        f.jacobian(jacobian);
        for (int stage = 0; stage < STAGES; stage++) {
            setColumns(stage, h);
            System.arraycopy(y, 0, states, stage * size, size);
        }
        stageSolver.factor(system);
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double moved = iterate(t, h, y);
            if (moved < 0.1) {
                return error(h, y, slope);
            }
            if (!(moved < previous)) {
                break;
            }
            previous = moved;
        }
        return Double.NaN;
    }

    /** Takes one simplified Newton step for the stages, and returns its length in tolerances. */
    private double iterate(double t, double h, double[] y) {
        for (int i = 0; i < states.length; i++) {
            change[i] = y[i % size] - states[i];
        }
        for (int stage = 0; stage < STAGES; stage++) {
            evaluate(states, stage * size, t + NODES[stage] * h);
            for (int row = 0; row < STAGES; row++) {
                Simd.axpy(h * WEIGHTS[row][stage], f.out, 0, change, row * size, size);
            }
        }
        stageSolver.solve(change, 0);
        double moved = 0;
        for (int i = 0; i < states.length; i++) {
            states[i] += change[i];
            moved = Math.max(moved, Math.abs(change[i]) / tolerance.allowed(states[i]));
        }
        return moved;
    }

    /** The embedded estimate, filtered through (gamma / h - J)^-1 so that stiff components do not inflate it. */
    private double error(double h, double[] y, double[] slope) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                system[i * size + j] = (i == j ? GAMMA / h : 0) - jacobian[i * size + j];
            }
            change[i] = slope[i];
            for (int stage = 0; stage < STAGES; stage++) {
                change[i] += ERROR[stage] * (states[stage * size + i] - y[i]) / h;
            }
        }
        errorSolver.factor(system);
        errorSolver.solve(change, 0);
        double error = 0;
        for (int i = 0; i < size; i++) {
            double allowed = tolerance.allowed(Math.max(Math.abs(y[i]), Math.abs(states[2 * size + i])));
            error = Math.max(error, Math.abs(change[i]) / allowed);
        }
        return error / slack;
    }

    @Override
    public void accept(double[] y, double[] slope, Trail trail) {
        trail.add(states, stored());
        System.arraycopy(states, 2 * size, y, 0, size);
        evaluate(y, 0, end);
        System.arraycopy(f.out, 0, slope, 0, size);
    }

    @Override
    public int stored() {
        return STAGES * size;
    }

    @Override
    public double growth(double error) {
        return 0.9 / Math.sqrt(Math.sqrt(error));
    }

    /** Differentiates the equations of the stages implicitly, with the Jacobian at each. */
    @Override
    public void pullBack(double t, double h, double[] trail, int start, double[] adjoint) {
        for (int stage = 0; stage < STAGES; stage++) {
            evaluate(trail, start + stage * size, t + NODES[stage] * h);
            f.jacobian(jacobian);
            setColumns(stage, h);
        }
        stageSolver.factor(system);
        Arrays.fill(change, 0);
        System.arraycopy(adjoint, 0, change, 2 * size, size);
        stageSolver.solveTransposed(change, 0);
        Arrays.fill(adjoint, 0);
        for (int stage = 0; stage < STAGES; stage++) {
            Simd.axpy(1, change, stage * size, adjoint, 0, size);
            evaluate(trail, start + stage * size, t + NODES[stage] * h);
            Arrays.fill(f.weights, 0);
            for (int row = 0; row < STAGES; row++) {
                Simd.axpy(h * WEIGHTS[row][stage], change, row * size, f.weights, 0, size);
            }
            f.pullBack();
        }
    }

    /** Sets one stage's columns of the matrix with the blocks I - h a[row][stage] J. */
    private void setColumns(int stage, double h) {
        for (int row = 0; row < stored(); row++) {
            double factor = h * WEIGHTS[row / size][stage];
            for (int j = 0; j < size; j++) {
                int column = stage * size + j;
                system[row * stored() + column] = (row == column ? 1 : 0) - factor * jacobian[row % size * size + j];
            }
        }
    }

    private void evaluate(double[] state, int start, double t) {
        System.arraycopy(state, start, f.in, 0, size);
        f.in[size] = t;
        f.evaluate();
    }
}
