package io.zhat.stan.solver;

import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;

/** The tanh-sinh and exp-sinh rules of Takahasi and Mori (1974). As in Stan, an interval across 0 is split there. */
final class DoubleExponential implements Quadrature {
    private static final int MIN_HALVINGS = 3;

    /** A derivative that is not done by now has a jump, and each further halving would gain only one bit. */
    private static final int MANY_HALVINGS = 10;

    private static final int MAX_HALVINGS = 18;

    /** Past this, the points underflow or overflow. */
    private static final int REACH = 6;

    private static final double NEGLIGIBLE = 1e-20;

    private final Integrand integrand;

    // For each component: the sums of its terms and of their absolute values, and the estimates at the last spacing.
    private final double[] sums;
    private final double[] absoluteSums;
    private final double[] estimates;
    private final double[] sizes;
    private final double[] errors;
    private double lower;
    private double upper;

    DoubleExponential(Integrand integrand) {
        this.integrand = integrand;
        sums = new double[integrand.size()];
        absoluteSums = new double[sums.length];
        estimates = new double[sums.length];
        sizes = new double[sums.length];
        errors = new double[sums.length];
    }

    @Override
    public void integrate(double from, double to, double[] integrals) {
        if (from < 0 && to > 0) {
            integrate(from, 0, integrals);
            integrate(0, to, integrals);
            return;
        }
        lower = from;
        upper = to;
        Arrays.fill(sums, 0);
        Arrays.fill(absoluteSums, 0);
        add(0);
        int left = reach(-1);
        int right = reach(1);
        System.arraycopy(sums, 0, estimates, 0, sums.length);
        for (int level = 1; level <= Math.min(MAX_HALVINGS, integrand.maxSteps()); level++) {
            double spacing = Math.scalb(1.0, -level);
            for (int i = -(left << level) + 1; i < right << level; i += 2) {
                add(i * spacing);
            }
            if (!Double.isFinite(sums[0])) {
                throw new Rejection("the integrand is not finite between " + from + " and " + to);
            }
            boolean agree = estimate(spacing);
            if ((agree && level >= MIN_HALVINGS) || (level >= MANY_HALVINGS && integrand.isUsable(errors, sizes))) {
                break;
            }
        }
        integrand.requireUsable(errors, sizes);
        Simd.axpy(1, estimates, 0, integrals, 0, estimates.length);
    }

    /** Makes the estimates at a new spacing, and returns whether they agree with the last ones. */
    private boolean estimate(double spacing) {
        for (int i = 0; i < sums.length; i++) {
            errors[i] = Math.abs(spacing * sums[i] - estimates[i]);
            estimates[i] = spacing * sums[i];
            sizes[i] = spacing * absoluteSums[i];
        }
        boolean agree = true;
        for (int i = 0; i < sums.length; i++) {
            agree &= !(errors[i] > integrand.allowed(i, sizes));
        }
        return agree;
    }

    /** Adds the points at whole numbers on one side, and returns the first at which the terms have died away. */
    private int reach(int side) {
        int reach = 1;
        while (!(add(side * reach) && reach > 2) && reach < REACH) {
            reach++;
        }
        return reach;
    }

    /** Adds the terms at one point of the transformed axis, and returns whether all are negligible. */
    private boolean add(double t) {
        double growth = PortableMath.exp(t);
        double sinh = 0.25 * Math.PI * (growth - 1 / growth);
        double cosh = 0.25 * Math.PI * (growth + 1 / growth);
        double x;
        double distance;
        double weight;
        if (Double.isFinite(upper - lower)) {
            double decay = PortableMath.exp(-2 * Math.abs(sinh));
            double gap = (upper - lower) * decay / (1 + decay);
            distance = t < 0 ? -gap : gap;
            x = t < 0 ? Math.max(lower + gap, Math.nextUp(lower)) : Math.min(upper - gap, Math.nextDown(upper));
            weight = 2 * cosh * gap / (1 + decay);
        } else {
            double gap = PortableMath.exp(sinh);
            distance = Double.NaN;
            x = Double.isFinite(lower)
                    ? Math.max(lower + gap, Math.nextUp(lower))
                    : Math.min(upper - gap, Math.nextDown(upper));
            weight = cosh * gap;
        }
        double[] values = integrand.at(x, distance);
        boolean negligible = true;
        for (int i = 0; i < sums.length; i++) {
            double term = weight * values[i];
            if (Math.abs(t) > 2 && (Double.isNaN(term) || (i > 0 && Double.isInfinite(term)))) {
                term = 0; // such as x^n exp(-x) at a huge x
            }
            sums[i] += term;
            absoluteSums[i] += Math.abs(term);
            negligible &= Math.abs(term) < NEGLIGIBLE * absoluteSums[i];
        }
        return negligible;
    }
}
