package io.zhat.stan.solver;

import io.zhat.stan.graph.Rejection;

/** The tanh-sinh and exp-sinh rules of Takahasi and Mori (1974). As in Stan, an interval across 0 is split there. */
final class DoubleExponential {
    private static final int MIN_HALVINGS = 3;
    private static final int MAX_HALVINGS = 18;

    /** Past this, the points underflow or overflow. */
    private static final int REACH = 6;

    private static final double NEGLIGIBLE = 1e-20;

    private final Integrand integrand;
    private final Tolerance tolerance;
    private double lower;
    private double upper;
    private double sum;
    private double absoluteSum;

    DoubleExponential(Integrand integrand, Tolerance tolerance) {
        this.integrand = integrand;
        this.tolerance = tolerance;
    }

    double integrate(double from, double to) {
        if (from < 0 && to > 0) {
            return integrate(from, 0) + integrate(0, to);
        }
        lower = from;
        upper = to;
        sum = 0;
        absoluteSum = 0;
        int start = integrand.mark();
        add(0);
        int left = reach(-1);
        int right = reach(1);
        double error = Double.NaN;
        for (int level = 1; level <= Math.min(MAX_HALVINGS, tolerance.maxSteps()); level++) {
            double spacing = Math.scalb(1.0, -level);
            double coarse = 2 * sum;
            for (int i = -(left << level) + 1; i < right << level; i += 2) {
                add(i * spacing);
            }
            error = spacing * Math.abs(sum - coarse);
            if (!Double.isFinite(sum)) {
                throw new Rejection("the integrand is not finite between " + from + " and " + to);
            }
            if (level >= Math.min(MIN_HALVINGS, tolerance.maxSteps())
                    && error <= tolerance.allowed(spacing * absoluteSum)) {
                integrand.scale(start, integrand.mark(), spacing);
                return spacing * sum;
            }
        }
        throw new Rejection("the integral's estimated error " + error + " exceeds the tolerance");
    }

    /** Adds the points at whole numbers on one side, and returns the first at which the terms have died away. */
    private int reach(int side) {
        int reach = 1;
        while (!(Math.abs(add(side * reach)) < NEGLIGIBLE * absoluteSum && reach > 2) && reach < REACH) {
            reach++;
        }
        return reach;
    }

    /** Adds the term at one point of the transformed axis, and returns it. */
    private double add(double t) {
        double growth = Math.exp(t);
        double sinh = 0.25 * Math.PI * (growth - 1 / growth);
        double cosh = 0.25 * Math.PI * (growth + 1 / growth);
        double x;
        double distance;
        double weight;
        if (Double.isFinite(upper - lower)) {
            double decay = Math.exp(-2 * Math.abs(sinh));
            double gap = (upper - lower) * decay / (1 + decay);
            distance = t < 0 ? -gap : gap;
            x = t < 0 ? Math.max(lower + gap, Math.nextUp(lower)) : Math.min(upper - gap, Math.nextDown(upper));
            weight = 2 * cosh * gap / (1 + decay);
        } else {
            double gap = Math.exp(sinh);
            distance = Double.NaN;
            x = Double.isFinite(lower)
                    ? Math.max(lower + gap, Math.nextUp(lower))
                    : Math.min(upper - gap, Math.nextDown(upper));
            weight = cosh * gap;
        }
        double term = weight * integrand.at(x, distance);
        if (Double.isNaN(term) && Math.abs(t) > 2) {
            return 0; // such as x^n exp(-x) at a huge x
        }
        integrand.keep(weight);
        sum += term;
        absoluteSum += Math.abs(term);
        return term;
    }
}
