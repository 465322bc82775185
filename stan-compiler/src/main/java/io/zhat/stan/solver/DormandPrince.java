package io.zhat.stan.solver;

/** The explicit pair of orders 5 and 4 of Dormand and Prince (1980). */
final class DormandPrince implements Stepper {
    private static final int STAGES = 6;
    private static final double[] NODES = {0, 1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1};

    /** The last row gives the solution, and its slope starts the next step. */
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

    private final BoundFunction f;
    private final Tolerance tolerance;
    private final int size;
    private final double[] states;

    /** The stages' slopes, and in the backward pass the adjoints of their states. */
    private final double[] slopes;

    DormandPrince(BoundFunction f, Tolerance tolerance) {
        this.f = f;
        this.tolerance = tolerance;
        size = f.out.length;
        states = new double[(STAGES + 1) * size];
        slopes = new double[states.length];
    }

    @Override
    public double attempt(double t, double h, double[] y, double[] slope) {
        for (int i = 0; i < size; i++) {
            states[i] = y[i];
            slopes[i] = slope[i];
        }
        for (int stage = 1; stage <= STAGES; stage++) {
            for (int i = 0; i < size; i++) {
                f.in[i] = Math.fma(h, combine(WEIGHTS[stage], i), y[i]);
                states[stage * size + i] = f.in[i];
            }
            f.in[size] = t + NODES[stage] * h;
            f.evaluate();
            for (int i = 0; i < size; i++) {
                slopes[stage * size + i] = f.out[i];
            }
        }
        double error = 0;
        for (int i = 0; i < size; i++) {
            double allowed = tolerance.allowed(Math.max(Math.abs(y[i]), Math.abs(states[STAGES * size + i])));
            error = Math.max(error, Math.abs(h * combine(ERROR, i)) / allowed);
        }
        return error;
    }

    private double combine(double[] weights, int component) {
        double sum = 0;
        for (int stage = 0; stage < weights.length; stage++) {
            sum = Math.fma(weights[stage], slopes[stage * size + component], sum);
        }
        return sum;
    }

    /** Returns whether stability limited the last step (Hairer and Wanner 1996, section IV.2). */
    boolean wasStiff(double h) {
        double rise = 0;
        double run = 0;
        for (int i = STAGES * size; i < states.length; i++) {
            rise += (slopes[i] - slopes[i - size]) * (slopes[i] - slopes[i - size]);
            run += (states[i] - states[i - size]) * (states[i] - states[i - size]);
        }
        return h * h * rise > STABLE_STEP * STABLE_STEP * run;
    }

    @Override
    public void accept(double[] y, double[] slope, Trail trail) {
        trail.add(states, stored());
        for (int i = 0; i < size; i++) {
            y[i] = states[STAGES * size + i];
            slope[i] = slopes[STAGES * size + i];
        }
    }

    @Override
    public int stored() {
        return STAGES * size;
    }

    @Override
    public double growth(double error) {
        return 0.9 * Math.pow(error, -0.2);
    }

    @Override
    public void pullBack(double t, double h, double[] trail, int start, double[] adjoint) {
        System.arraycopy(adjoint, 0, slopes, STAGES * size, size);
        for (int stage = STAGES - 1; stage >= 0; stage--) {
            for (int i = 0; i < size; i++) {
                double sum = 0;
                for (int later = STAGES; later > stage; later--) {
                    sum = Math.fma(WEIGHTS[later][stage], slopes[later * size + i], sum);
                }
                f.weights[i] = h * sum;
                f.in[i] = trail[start + stage * size + i];
            }
            f.in[size] = t + NODES[stage] * h;
            f.evaluate();
            f.pullBack();
            for (int i = 0; i < size; i++) {
                slopes[stage * size + i] = f.adjoint[i];
                adjoint[i] += f.adjoint[i];
            }
        }
    }
}
