package io.zhat.stan.solver;

import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss-Legendre quadrature on intervals that are halved until the halves agree with the whole. */
final class AdaptiveGauss implements Quadrature {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(15);
    private static final int MAX_DEPTH = 50;

    private final Integrand integrand;

    /** For each depth, the integrals over the two halves of the interval that is being refined there. */
    private final double[][][] halves;

    // For each component: the largest integral of its absolute value so far, the present one, and the total error.
    private final double[] sizes;
    private final double[] absoluteSums;
    private final double[] errors;
    private double lower;
    private double upper;

    AdaptiveGauss(Integrand integrand) {
        this.integrand = integrand;
        halves = new double[Math.min(MAX_DEPTH, integrand.maxSteps()) + 2][2][integrand.size()];
        sizes = new double[integrand.size()];
        absoluteSums = new double[sizes.length];
        errors = new double[sizes.length];
    }

    @Override
    public void integrate(double from, double to, double[] integrals) {
        if (Double.isInfinite(from) && Double.isInfinite(to)) {
            integrate(from, 0, integrals);
            integrate(0, to, integrals);
            return;
        }
        lower = from;
        upper = to;
        Arrays.fill(errors, 0);
        Arrays.fill(sizes, 0);
        panel(0, 1, halves[0][0]);
        refine(0, 1, halves[0][0], 1, integrals);
        integrand.requireUsable(errors, sizes);
    }

    private void refine(double from, double to, double[] whole, int depth, double[] integrals) {
        double middle = 0.5 * (from + to);
        double[] left = halves[depth][0];
        double[] right = halves[depth][1];
        Arrays.fill(absoluteSums, 0);
        panel(from, middle, left);
        panel(middle, to, right);
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.max(sizes[i], absoluteSums[i]);
        }
        for (int i = 0; i < sizes.length && depth < halves.length - 1; i++) {
            if (Math.abs(left[i] + right[i] - whole[i]) > integrand.allowed(i, sizes) * (to - from)) {
                refine(from, middle, left, depth + 1, integrals);
                refine(middle, to, right, depth + 1, integrals);
                return;
            }
        }
        for (int i = 0; i < sizes.length; i++) {
            errors[i] += Math.abs(left[i] + right[i] - whole[i]);
            integrals[i] += left[i] + right[i];
        }
    }

    /** Integrates over a part of the unit interval, which is stretched over the limits. */
    private void panel(double from, double to, double[] sums) {
        Arrays.fill(sums, 0);
        for (int i = 0; i < RULE.getNumberOfPoints(); i++) {
            double u = from + 0.5 * (to - from) * (1 + RULE.getPoint(i));
            double weight = 0.5 * (to - from) * RULE.getWeight(i);
            double x;
            if (Double.isFinite(upper - lower)) {
                x = lower + u * (upper - lower);
                weight *= upper - lower;
            } else {
                x = Double.isFinite(lower) ? lower + (1 - u) / u : upper - (1 - u) / u;
                weight /= u * u;
            }
            double[] values = integrand.at(x, Double.NaN);
            for (int k = 0; k < sums.length; k++) {
                sums[k] += weight * values[k];
                absoluteSums[k] += Math.abs(weight * values[k]);
            }
        }
    }
}
