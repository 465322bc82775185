package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/** The modified Bessel functions I and K. */
public final class ModifiedBessel {
    private static final double NEGLIGIBLE = 1e-17;

    private static final Op.Partial NONE = (x, y) -> Real.NAN;
    private static final Op LOG_I_BY_ORDER =
            Op.of("log_bessel_i_by_order", (v, x, c) -> series(v, x, true), NONE, NONE);
    private static final Op LOG_SCALED_I = Op.of(
            "log_scaled_bessel_i",
            (v, x, c) -> logScaledFirst(v, x),
            (x, y) -> Real.apply(LOG_I_BY_ORDER, x[0], x[1]),
            (x, y) -> Logs.expm1(logScaledFirst(x[0].plus(1), x[1]).minus(y))
                    .plus(Real.select(x[0].not(), Real.ZERO, x[0].over(x[1]))));
    private static final Op I = Op.of(
            "modified_bessel_first_kind",
            (n, x, c) -> (x < 0 && n % 2 != 0 ? -1 : 1)
                    * PortableMath.exp(logScaledFirst(Math.abs(n), Math.abs(x)) + Math.abs(x)),
            Op.FLAT,
            (x, y) -> first(x[0].minus(1), x[1]).plus(first(x[0].plus(1), x[1])).times(0.5));
    private static final Op K = Op.of(
            "modified_bessel_second_kind",
            (n, x, c) -> second(Math.abs(n), x),
            Op.FLAT,
            (x, y) ->
                    second(x[0].minus(1), x[1]).plus(second(x[0].plus(1), x[1])).times(-0.5));

    private ModifiedBessel() {}

    /** Returns I of a whole order. */
    public static Real first(Real order, Real x) {
        return Real.apply(I, order, x);
    }

    /** Returns log I(x) - x. */
    public static Real logScaledFirst(Real order, Real x) {
        return Real.apply(LOG_SCALED_I, order, x);
    }

    public static Real second(Real order, Real x) {
        return Real.apply(K, order, x);
    }

    private static double logScaledFirst(double v, double x) {
        if (!(x > 25 + v * v / 2)) {
            return series(v, x, false);
        }
        // DLMF 10.40.1
        double sum = 1;
        double term = 1;
        for (int k = 1; Math.abs(term) > NEGLIGIBLE; k++) {
            term *= ((2.0 * k - 1) * (2 * k - 1) - 4 * v * v) / (8.0 * k * x);
            sum += term;
        }
        return PortableMath.log(sum) - 0.5 * PortableMath.log(x) - Logs.LOG_SQRT_2_PI;
    }

    /** Sums the power series both ways from its largest term. Returns log I(x) - x or its derivative by the order. */
    private static double series(double v, double x, boolean derivative) {
        if (!(v > -1 && x > 0 && v + x < 1e12)) {
            return x != 0 || !(v >= 0) ? Double.NaN : v == 0 || derivative ? 0 : Double.NEGATIVE_INFINITY;
        }
        double quarterSquare = x * x / 4;
        double peak = Math.floor((Math.sqrt(v * v + x * x) - v) / 2);
        double sum = 1;
        double digammaOffsets = 0;
        for (int direction = -1; direction <= 1; direction += 2) {
            double term = 1;
            double offset = 0;
            for (double k = direction < 0 ? peak : peak + 1; k > 0 && term > NEGLIGIBLE; k += direction) {
                term *= direction < 0 ? k * (k + v) / quarterSquare : quarterSquare / (k * (k + v));
                offset += direction / (k + v);
                sum += term;
                digammaOffsets += term * offset;
            }
        }
        if (derivative) {
            return PortableMath.log(x / 2) - Gammas.digamma(peak + v + 1) - digammaOffsets / sum;
        }
        return (2 * peak + v) * PortableMath.log(x / 2)
                - Gammas.lgamma(peak + 1)
                - Gammas.lgamma(peak + v + 1)
                - x
                + PortableMath.log(sum);
    }

    /** Integrates exp(-x cosh t) cosh(v t) by the trapezoid rule, which converges geometrically for it. */
    private static double second(double v, double x) {
        if (!(x > 0)) {
            return x == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        }
        if (x == Double.POSITIVE_INFINITY) {
            return 0;
        }
        double step = 0.6 / Math.sqrt(10 + StrictMath.hypot(v, x));
        double sum = 0.5 * PortableMath.exp(-x);
        for (int k = 1; ; k++) {
            double t = k * step;
            double growth = PortableMath.exp(t);
            double term =
                    0.5 * PortableMath.exp(v * t - x * (growth + 1 / growth) / 2) * (1 + PortableMath.exp(-2 * v * t));
            sum += term;
            boolean pastPeak = x * (growth - 1 / growth) / 2 >= v || x > 1e3 * (v + 1);
            if (pastPeak && !(term > NEGLIGIBLE * sum)) {
                return sum * step;
            }
        }
    }
}
