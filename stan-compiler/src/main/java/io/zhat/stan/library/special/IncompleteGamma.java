package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;

/** The logarithms of the regularised incomplete gamma functions P and Q = 1 - P. */
public final class IncompleteGamma {
    private static final Op LOG_KERNEL = Op.of(
            "log_gamma_kernel",
            (a, x, c) -> logKernel(a, x),
            (x, y) -> x[1].log().minus(Gammas.digamma(x[0].plus(1))),
            (x, y) -> x[0].over(x[1]).minus(1));
    private static final Op LOG_P = logTail("log_gamma_p", false);
    private static final Op LOG_Q = logTail("log_gamma_q", true);

    private IncompleteGamma() {}

    public static Real logP(Real shape, Real x) {
        return Real.apply(LOG_P, shape, x);
    }

    public static Real logQ(Real shape, Real x) {
        return Real.apply(LOG_Q, shape, x);
    }

    private static Op logTail(String name, boolean upper) {
        Op.Partial none = (x, y) -> Real.NAN;
        Op byShape = Op.of(name + "_by_shape", (a, x, c) -> evaluate(a, x, upper, true), none, none);
        return Op.of(
                name,
                (a, x, c) -> evaluate(a, x, upper, false),
                (x, y) -> Real.apply(byShape, x[0], x[1]),
                (x, y) -> Real.apply(LOG_KERNEL, x[0], x[1])
                        .minus(y)
                        .exp()
                        .times(x[0].over(x[1]))
                        .times(upper ? -1 : 1));
    }

    /** Returns log(x^a exp(-x) / Γ(a + 1)). For a large shape the large terms cancel on paper. */
    private static double logKernel(double a, double x) {
        if (a < Stirling.LARGE) {
            return a * PortableMath.log(x) - x - Gammas.lgamma(a + 1);
        }
        double excess = (x - a) / a;
        double logRatio = excess > -0.5 ? Ops.log1p(excess) : PortableMath.log(x / a);
        return a * (logRatio - excess) - 0.5 * PortableMath.log(a) - Logs.LOG_SQRT_2_PI - Stirling.remainder(a);
    }

    /** Returns the log of a tail or its derivative by the shape: P by DLMF 8.7.1 or Q by 8.9.2, whichever is smaller. */
    private static double evaluate(double a, double x, boolean upper, boolean derivative) {
        if (!(a > 0 && a < Double.POSITIVE_INFINITY && x >= 0)) {
            return Double.NaN;
        }
        if (x == 0 || x == Double.POSITIVE_INFINITY) {
            return derivative || upper == (x == 0) ? 0 : Double.NEGATIVE_INFINITY;
        }
        double log = logKernel(a, x);
        double slope = derivative ? PortableMath.log(x) - Gammas.digamma(a + 1) : 0;
        boolean foundUpper = x >= a + 1;
        int n = 1;
        if (foundUpper) {
            ContinuedFraction fraction = new ContinuedFraction(x - a + 1, -1);
            while (fraction.extend(n * (a - n), n, x - a + 1 + 2 * n, -1) && n < ContinuedFraction.MAX_STEPS) {
                n++;
            }
            log += PortableMath.log(a) - fraction.log();
            slope += 1 / a - fraction.logSlope();
        } else {
            double sum = 1;
            double sumSlope = 0;
            double harmonic = 0;
            for (double term = 1; term > 1e-17 * sum && n < ContinuedFraction.MAX_STEPS; n++) {
                double inverse = 1 / (a + n);
                term *= x * inverse;
                harmonic += inverse;
                sum += term;
                sumSlope -= term * harmonic;
            }
            log += PortableMath.log(sum);
            slope += sumSlope / sum;
        }
        return n == ContinuedFraction.MAX_STEPS
                ? Double.NaN
                : Complement.pick(log, slope, foundUpper != upper, derivative);
    }
}
