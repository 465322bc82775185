package io.zhat.stan.solver;

import io.zhat.stan.graph.Rejection;

/**
 * What a quadrature sums: the function, or its derivatives by the parameters that vary. Those are integrals of their
 * own, since a function can be smooth or 0 at one value of a parameter while its derivative by it is neither.
 */
final class Integrand {
    /** A derivative's error below this share of the largest integral beside it is the rounding of terms that cancel. */
    private static final double ROUNDING = 1e-14;

    /**
     * The derivative of a function with a kink has a jump, and may miss the tolerance at the finest spacing. With this
     * relative error it still steers a sampler.
     */
    private static final double USABLE = 1e-3;

    private final BoundFunction f;
    private final Tolerance tolerance;

    /** The positions among the inputs of f by which it is differentiated, after the function itself. */
    private final int[] varied;

    private final double[] values;

    /** The first component is the function, and one more follows for each of {@code varied}. */
    Integrand(BoundFunction f, Tolerance tolerance, int... varied) {
        this.f = f;
        this.tolerance = tolerance;
        this.varied = varied.clone();
        values = new double[1 + varied.length];
    }

    int size() {
        return values.length;
    }

    int maxSteps() {
        return tolerance.maxSteps();
    }

    /** Returns the components at a point, good until the next call. */
    double[] at(double x, double distance) {
        f.in[0] = x;
        f.in[1] = distance;
        f.evaluate();
        values[0] = f.out[0];
        if (varied.length > 0) {
            double[] gradient = f.gradient(0);
            for (int i = 0; i < varied.length; i++) {
                // Far in a tail, a derivative may be 0 times infinity.
                double derivative = gradient[varied[i]];
                values[1 + i] = values[0] == 0 && !Double.isFinite(derivative) ? 0 : derivative;
            }
        }
        return values;
    }

    /** Returns the error allowed in a component, given the integrals of the absolute values of all. */
    double allowed(int component, double[] sizes) {
        double largest = 0;
        for (int i = 0; component > 0 && i < sizes.length; i++) {
            largest = Math.max(largest, sizes[i]);
        }
        return Math.max(tolerance.allowed(sizes[component]), ROUNDING * largest);
    }

    /** Returns whether errors will do where refining is of little use. A derivative that is NaN stays so. */
    boolean isUsable(double[] errors, double[] sizes) {
        boolean usable = varied.length > 0 || errors[0] <= allowed(0, sizes);
        for (int i = 1; i < errors.length; i++) {
            usable &= !(errors[i] > Math.max(allowed(i, sizes), USABLE * sizes[i]));
        }
        return usable;
    }

    /** Rejects the errors with which a quadrature ended, unless they will do. */
    void requireUsable(double[] errors, double[] sizes) {
        if (!isUsable(errors, sizes)) {
            throw new Rejection(
                    varied.length == 0
                            ? "the integral's estimated error " + errors[0] + " exceeds the tolerance"
                            : "a derivative of the integral does not converge");
        }
    }
}
