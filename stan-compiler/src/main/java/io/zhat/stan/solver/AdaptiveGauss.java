package io.zhat.stan.solver;

import io.zhat.stan.graph.Rejection;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss-Legendre quadrature on intervals that are halved until the halves agree with the whole. */
final class AdaptiveGauss {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(15);
    private static final int MAX_DEPTH = 50;

    private final Integrand integrand;
    private final Tolerance tolerance;
    private double lower;
    private double upper;
    private double absoluteSum;
    private double allowed;
    private double error;

    AdaptiveGauss(Integrand integrand, Tolerance tolerance) {
        this.integrand = integrand;
        this.tolerance = tolerance;
    }

    double integrate(double from, double to) {
        if (Double.isInfinite(from) && Double.isInfinite(to)) {
            return integrate(from, 0) + integrate(0, to);
        }
        lower = from;
        upper = to;
        error = 0;
        absoluteSum = 0;
        int start = integrand.mark();
        double whole = panel(0, 1);
        integrand.scale(start, integrand.mark(), 0);
        allowed = 0;
        double integral = refine(0, 1, whole, Math.min(MAX_DEPTH, tolerance.maxSteps()));
        if (!(error <= Math.max(allowed, tolerance.allowed(integral)))) {
            throw new Rejection("the integral's estimated error " + error + " exceeds the tolerance");
        }
        return integral;
    }

    private double refine(double from, double to, double whole, int depth) {
        double middle = 0.5 * (from + to);
        int start = integrand.mark();
        absoluteSum = 0;
        double left = panel(from, middle);
        double right = panel(middle, to);
        allowed = Math.max(allowed, tolerance.allowed(absoluteSum));
        double difference = Math.abs(left + right - whole);
        if (depth == 0 || !(difference > allowed * (to - from))) {
            error += difference;
            return left + right;
        }
        integrand.scale(start, integrand.mark(), 0);
        return refine(from, middle, left, depth - 1) + refine(middle, to, right, depth - 1);
    }

    /** Integrates over a part of the unit interval, which is stretched over the limits. */
    private double panel(double from, double to) {
        double sum = 0;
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
            double term = weight * integrand.at(x, Double.NaN);
            integrand.keep(weight);
            sum += term;
            absoluteSum += Math.abs(term);
        }
        return sum;
    }
}
