package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.function.UnaryOperator;

/**
 * The explicit pair of orders 5 and 4 of Dormand and Prince (1980). A whole step is one formula, so the compiler merges
 * the stages and writes their adjoint.
 */
final class DormandPrince implements Stepper {
    private static final int STAGES = 7;
    private static final double[] NODES = {0, 1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1};

    /** The last row gives the solution. */
    private static final double[][] WEIGHTS = {
        {},
        {1 / 5.0},
        {3 / 40.0, 9 / 40.0},
        {44 / 45.0, -56 / 15.0, 32 / 9.0},
        {19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0},
        {9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0},
        {35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0}
    };

    private static final double[] ERROR = {
        71 / 57600.0, 0, -71 / 16695.0, 71 / 1920.0, -17253 / 339200.0, 22 / 525.0, -1 / 40.0
    };

    /** Near the edge of the region of stability on the negative axis. */
    private static final double STABLE_STEP = 3.0;

    /** From the state, the time, the length and the parameters to the state, its slope, the error and the stiffness. */
    private final BoundFunction step;

    private final int size;

    DormandPrince(BoundFunction step, int size) {
        this.step = step;
        this.size = size;
    }

    /** Compiles a step for f, whose inputs are the state, the time and the parameters. */
    static Operator compile(
            Ode.Compiler compiler, UnaryOperator<Real[]> f, int size, int parameters, Tolerance tolerance) {
        return compiler.compile(size + 2 + parameters, 2 * size + 2, inputs -> {
            Value all = Value.of(inputs);
            Real h = inputs[size + 1].detach();
            Value[] states = new Value[STAGES];
            Value[] slopes = new Value[STAGES];
            for (int stage = 0; stage < STAGES; stage++) {
                states[stage] = stage == 0
                        ? all.view(0, size)
                        : MatrixValues.plus(states[0], MatrixValues.scaled(combine(WEIGHTS[stage], slopes), h));
                Value time = Value.of(h.times(NODES[stage]).plus(inputs[size]).detach());
                slopes[stage] =
                        Value.of(f.apply(MatrixValues.concatenate(states[stage], time, all.view(size + 2, parameters))
                                .toReals()));
            }
            Value end = states[STAGES - 1];
            Value allowed = MatrixValues.combine(
                    states[0], end, (a, b) -> tolerance.allowed(a.abs().max(b.abs())));
            Value errors = MatrixValues.combine(
                    combine(ERROR, slopes), allowed, (e, limit) -> e.abs().over(limit));
            // The last two stages share a time, and so give the largest rate (Hairer and Wanner 1996, section IV.2).
            Real rise = Reductions.sumOfSquares(MatrixValues.minus(slopes[STAGES - 1], slopes[STAGES - 2]));
            Real run = Reductions.sumOfSquares(MatrixValues.minus(end, states[STAGES - 2]));
            return MatrixValues.concatenate(
                            end,
                            slopes[STAGES - 1].map(Real::detach),
                            Value.of(Reductions.fold(errors, 0, Real::max)
                                    .times(h)
                                    .detach()),
                            Value.of(rise.times(h.square()).greaterThan(run.times(STABLE_STEP * STABLE_STEP))))
                    .toReals();
        });
    }

    private static Value combine(double[] weights, Value[] slopes) {
        return Value.vector(
                slopes[0].size(), i -> Products.dot(weights.length, k -> Real.of(weights[k]), k -> slopes[k].get(i)));
    }

    @Override
    public double attempt(double t, double h, double[] y, double[] slope) {
        evaluate(t, h, y, 0);
        return step.out[2 * size];
    }

    /** Returns whether stability limited the last step. */
    boolean wasStiff() {
        return step.out[2 * size + 1] != 0;
    }

    @Override
    public void accept(double[] y, double[] slope, Trail trail) {
        for (int i = 0; i < size; i++) {
            trail.add(y[i]);
            y[i] = step.out[i];
            slope[i] = step.out[size + i];
        }
    }

    @Override
    public int stored() {
        return size;
    }

    @Override
    public double growth(double error) {
        return 0.9 * Math.exp(-0.2 * Math.log(error));
    }

    @Override
    public void pullBack(double t, double h, double[] trail, int start, double[] adjoint) {
        evaluate(t, h, trail, start);
        for (int i = 0; i < step.weights.length; i++) {
            step.weights[i] = i < size ? adjoint[i] : 0;
        }
        step.pullBack();
        for (int i = 0; i < size; i++) {
            adjoint[i] = step.adjoint[i];
        }
    }

    private void evaluate(double t, double h, double[] state, int start) {
        for (int i = 0; i < size; i++) {
            step.in[i] = state[start + i];
        }
        step.in[size] = t;
        step.in[size + 1] = h;
        step.evaluate();
    }
}
