package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/**
 * The regularised incomplete beta function I(x; a, b). It takes the log odds of x, which hold both x and 1 - x to full
 * precision. The upper tail is the same function with the shapes swapped and the log odds negated.
 */
public final class IncompleteBeta {
    private static final Op.Partial NONE = (x, y) -> Real.NAN;
    private static final Op BY_A = Op.of("log_inc_beta_by_a", (a, b, u) -> evaluate(a, b, u, 1, 0), NONE, NONE, NONE);
    private static final Op BY_B = Op.of("log_inc_beta_by_b", (a, b, u) -> evaluate(a, b, u, 0, 1), NONE, NONE, NONE);
    private static final Op LOG_I = Op.of(
            "log_inc_beta",
            (a, b, u) -> evaluate(a, b, u, 0, 0),
            (x, y) -> Real.apply(BY_A, x[0], x[1], x[2]),
            (x, y) -> Real.apply(BY_B, x[0], x[1], x[2]),
            (x, y) -> byLogOdds(x[0], x[1], x[2], y));

    // The derivatives are those of an implicit function.
    private static final Op INVERSE = Op.of(
            "log_odds_of_inv_inc_beta",
            IncompleteBeta::invert,
            (x, y) -> Real.apply(BY_A, x[0], x[1], y).negate().over(byLogOdds(x[0], x[1], y, x[2].log())),
            (x, y) -> Real.apply(BY_B, x[0], x[1], y).negate().over(byLogOdds(x[0], x[1], y, x[2].log())),
            (x, y) -> byLogOdds(x[0], x[1], y, Real.ZERO).inverse());

    private IncompleteBeta() {}

    public static Real logI(Real a, Real b, Real logOdds) {
        return Real.apply(LOG_I, a, b, logOdds);
    }

    /** Returns the x at which I(x; a, b) is {@code p}. */
    public static Real inverse(Real a, Real b, Real p) {
        return logOddsOfInverse(a, b, p).invLogit();
    }

    public static Real logOddsOfInverse(Real a, Real b, Real p) {
        return Real.apply(INVERSE, a, b, p);
    }

    private static Real byLogOdds(Real a, Real b, Real logOdds, Real logI) {
        return a.times(logOdds.logInvLogit())
                .plus(b.times(Logs.log1mInvLogit(logOdds)))
                .minus(Gammas.lbeta(a, b))
                .minus(logI)
                .exp();
    }

    /** Returns log I, or its derivative in the direction (da, db) of the shapes if that is not zero. */
    static double evaluate(double a, double b, double logOdds, double da, double db) {
        if (!(a > 0 && b > 0 && a + b < Double.POSITIVE_INFINITY) || Double.isNaN(logOdds)) {
            return Double.NaN;
        }
        if (Double.isInfinite(logOdds)) {
            return da != 0 || db != 0 || logOdds > 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
        return logOdds < PortableMath.log((a + 1) / (b + 1))
                ? byFraction(a, b, logOdds, da, db, false)
                : byFraction(b, a, -logOdds, db, da, true);
    }

    /** The continued fraction of DiDonato and Morris (1992), which converges quickly left of the mean. */
    private static double byFraction(double a, double b, double logOdds, double da, double db, boolean complement) {
        double logX = -Logs.log1pExp(-logOdds);
        double logY = -Logs.log1pExp(logOdds);
        double x = PortableMath.exp(logX);
        double y = PortableMath.exp(logY);
        // Written with y = 1 - x, this does not cancel when one shape is far larger than the other.
        double gap = a * y - b * x + 1;
        double gapSlope = da * y - db * x;
        ContinuedFraction fraction =
                new ContinuedFraction(a / (a + 1) * gap, (a * gapSlope + da * gap / (a + 1)) / (a + 1));
        boolean moving = true;
        for (int m = 1; moving; m++) {
            if (m == ContinuedFraction.MAX_STEPS) {
                return Double.NaN;
            }
            double s = a + (2 * m - 1);
            double left = m * (b - m) * x / s;
            double leftSlope = (m * db * x - left * da) / s;
            double right = (a + (m - 1)) / s * (a + b + (m - 1)) * x;
            double rightSlope = right * (da / (a + (m - 1)) - da / s + (da + db) / (a + b + (m - 1)));
            double share = (a + m) / (s + 2);
            double widened = gap + m * (1 + y);
            moving = fraction.extend(
                    left * right,
                    leftSlope * right + left * rightSlope,
                    m + left + share * widened,
                    leftSlope + share * gapSlope + da * (m + 1) / (s + 2) / (s + 2) * widened);
        }
        double log = logKernel(a, b, logOdds) - fraction.log();
        boolean derivative = da != 0 || db != 0;
        double slope = derivative
                ? da * (logX + Gammas.digammaRise(a, b)) + db * (logY + Gammas.digammaRise(b, a)) - fraction.logSlope()
                : 0;
        return Complement.pick(log, slope, complement, derivative);
    }

    /** Returns log(x^a (1 - x)^b / B(a, b)), the log density of the log odds. */
    private static double logKernel(double a, double b, double logOdds) {
        return -a * Logs.log1pExp(-logOdds) - b * Logs.log1pExp(logOdds) - Gammas.lbeta(a, b);
    }

    /** Newton's method. log I is concave in the log odds, so after one step it closes in from the left. */
    private static double invert(double a, double b, double p) {
        if (p > 0.5) {
            return -invert(b, a, 1 - p);
        }
        double target = PortableMath.log(p);
        double logOdds = p == 0 ? target : PortableMath.log(a / b);
        double step = 1;
        for (int i = 0; i < 200 && Math.abs(step) > 1e-12 * Math.max(1, Math.abs(logOdds)); i++) {
            double log = evaluate(a, b, logOdds, 0, 0);
            step = (target - log) * PortableMath.exp(log - logKernel(a, b, logOdds));
            logOdds += step;
        }
        return logOdds;
    }
}
