package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;

/** The two real branches of the inverse of w exp(w). */
public final class LambertW {
    public static final double BRANCH_POINT = -1 / Math.E;

    /** The series about the branch point (Corless et al. 1996, 4.22). */
    private static final Polynomial NEAR_BRANCH = new Polynomial(-1, 1, -1. / 3, 11. / 72, -43. / 540, 769. / 17280);

    private static final Op.Partial SLOPE = (x, y) -> y.negate().exp().over(y.plus(1));
    private static final Op PRINCIPAL = Op.of("lambert_w0", (x, b, c) -> solve(x, true), SLOPE);
    private static final Op LOWER = Op.of("lambert_wm1", (x, b, c) -> solve(x, false), SLOPE);

    private LambertW() {}

    public static Real principal(Real x) {
        return Real.apply(PRINCIPAL, x);
    }

    public static Real lower(Real x) {
        return Real.apply(LOWER, x);
    }

    private static double solve(double x, boolean principal) {
        if (!(x >= BRANCH_POINT) || (x > 0 && !principal)) {
            return Double.NaN;
        }
        if (x == 0 || x == Double.POSITIVE_INFINITY) {
            return principal ? x : Double.NEGATIVE_INFINITY;
        }
        double w;
        if (x < -0.25) {
            double p = Math.sqrt(2 * Math.E * (x - BRANCH_POINT));
            w = NEAR_BRANCH.at(principal ? p : -p);
            if (p < 1e-3) {
                return w;
            }
        } else {
            w = principal ? Ops.log1p(x) : PortableMath.log(-x) - PortableMath.log(-PortableMath.log(-x));
        }
        // Newton's method on w + log(w / x) = 0, which cannot overflow.
        for (int i = 0; i < 7; i++) {
            double logRatio = principal ? PortableMath.log(x / w) : PortableMath.log(-x) - PortableMath.log(-w);
            w *= (1 + logRatio) / (1 + w);
        }
        return w;
    }
}
