package io.zhat.stan.library.special;

import static io.zhat.stan.library.special.Stirling.LARGE;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;

/** The gamma function and its relatives. */
public final class Gammas {
    /** The Chebyshev interpolant of lgamma(2 + t) / t on {@code |t| <= 1/2}. */
    private static final Polynomial NEAR_TWO = new Polynomial(
            0.42278433509846713,
            0.3224670334241132,
            -0.06735230105319563,
            0.02058080842778338,
            -0.007385551028935545,
            0.002890510330865901,
            -0.0011927539009983087,
            0.0005096695196526673,
            -0.00022315497746292723,
            9.945761692157133e-05,
            -4.4923727564247656e-05,
            2.050601970174762e-05,
            -9.45628851510172e-06,
            4.3828545383846665e-06,
            -1.9743106888421067e-06,
            9.242852225162277e-07,
            -5.811277768921246e-07,
            2.7475390051909663e-07);

    // The series in 1 / x^2 of DLMF 5.15.8, and its derivative.
    private static final Polynomial TRIGAMMA_SERIES =
            new Polynomial(1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66, -691. / 2730, 7. / 6, -3617. / 510);
    private static final Polynomial TETRAGAMMA_SERIES =
            new Polynomial(1. / 2, -1. / 6, 1. / 6, -3. / 10, 5. / 6, -691. / 210, 35. / 2, -3617. / 30);

    private static final Op LGAMMA = Op.of("lgamma", (a, b, c) -> lgamma(a), (x, y) -> digamma(x[0]));
    private static final Op LGAMMA_OF_POSITIVE =
            Op.composite("lgamma_of_positive", x -> Stirling.lgamma(x[0]), (x, y) -> Stirling.digamma(x[0]));
    private static final Op TGAMMA = Op.of("tgamma", (a, b, c) -> tgamma(a), (x, y) -> y.times(digamma(x[0])));
    private static final Op DIGAMMA = Op.of("digamma", (a, b, c) -> digamma(a), (x, y) -> trigamma(x[0]));
    private static final Op TETRAGAMMA = Op.of("tetragamma", (a, b, c) -> tetragamma(a), (x, y) -> Real.NAN);
    private static final Op TRIGAMMA =
            Op.of("trigamma", (a, b, c) -> trigamma(a), (x, y) -> Real.apply(TETRAGAMMA, x[0]));
    private static final Op DIGAMMA_RISE = Op.of(
            "digamma_rise",
            (a, b, c) -> digammaRise(a, b),
            (x, y) -> trigamma(x[0].plus(x[1])).minus(trigamma(x[0])),
            (x, y) -> trigamma(x[0].plus(x[1])));
    private static final Op LOG_RISING = Op.of(
            "log_rising_factorial",
            (a, b, c) -> logRising(a, b),
            (x, y) -> Real.apply(DIGAMMA_RISE, x[0], x[1]),
            (x, y) -> digamma(x[0].plus(x[1])));
    private static final Op LOG_RISING_OF_POSITIVE = Op.composite(
            "log_rising_factorial_of_positive",
            x -> Stirling.logRising(x[0], x[1]),
            (x, y) -> Stirling.digammaRise(x[0], x[1]),
            (x, y) -> Stirling.digamma(x[0].plus(x[1])));
    private static final Op LBETA = Op.of(
            "lbeta",
            (a, b, c) -> lbeta(a, b),
            (x, y) -> Real.apply(DIGAMMA_RISE, x[0], x[1]).negate(),
            (x, y) -> Real.apply(DIGAMMA_RISE, x[1], x[0]).negate());
    private static final Op LCHOOSE = Op.of(
            "lchoose",
            (a, b, c) -> lchoose(a, b),
            (x, y) -> Real.apply(DIGAMMA_RISE, x[0].minus(x[1]).plus(1), x[1]),
            (x, y) -> digamma(x[0].minus(x[1]).plus(1)).minus(digamma(x[1].plus(1))));

    private Gammas() {}

    /** Returns log |Γ(x)|. */
    public static Real lgamma(Real x) {
        return x.range() == Range.ANY ? Real.apply(LGAMMA, x) : lgammaOfPositive(x);
    }

    /** Returns log Γ(x) for an x that the caller has checked. In a trace it vectorises, with an error below 1e-14. */
    public static Real lgammaOfPositive(Real x) {
        return Real.apply(x.isKnown() ? LGAMMA : LGAMMA_OF_POSITIVE, x);
    }

    public static Real tgamma(Real x) {
        return Real.apply(TGAMMA, x);
    }

    public static Real digamma(Real x) {
        return Real.apply(DIGAMMA, x);
    }

    public static Real trigamma(Real x) {
        return Real.apply(TRIGAMMA, x);
    }

    /** Returns log Γ(x + n) - log Γ(x), which keeps its digits however large x is. */
    public static Real logRising(Real x, Real n) {
        return Real.apply(LOG_RISING, x, n);
    }

    /** As {@link #logRising(Real, Real)}, for x > 0 and {@code 0 <= n < 1e30}. In a trace it vectorises. */
    public static Real logRisingOfPositive(Real x, Real n) {
        return Real.apply(x.isKnown() && n.isKnown() ? LOG_RISING : LOG_RISING_OF_POSITIVE, x, n);
    }

    public static Real lbeta(Real a, Real b) {
        return Real.apply(LBETA, a, b);
    }

    public static Real lchoose(Real n, Real k) {
        return Real.apply(LCHOOSE, n, k);
    }

    /** Returns the logarithm of the multivariate gamma function. */
    public static Real lmgamma(int dimension, Real x) {
        Real sum = Real.of(0.25 * dimension * (dimension - 1) * Logs.LOG_PI);
        for (int j = 0; j < dimension; j++) {
            sum = sum.plus(lgamma(x.minus(0.5 * j)));
        }
        return sum;
    }

    public static double lgamma(double x) {
        if (x >= LARGE) {
            return (x - 0.5) * (PortableMath.log(x) - 1) + (Logs.LOG_SQRT_2_PI - 0.5) + Stirling.remainder(x);
        }
        if (x <= 0) {
            return isPole(x)
                    ? Double.POSITIVE_INFINITY
                    : Logs.LOG_PI - PortableMath.log(Math.abs(sinPi(x))) - lgamma(1 - x);
        }
        if (x < 1.5) {
            return x < 0.5 ? nearTwo(x) - PortableMath.log(x * (x + 1)) : nearTwo(x - 1) - PortableMath.log(x);
        }
        double product = 1;
        double rest = x;
        while (rest > 2.5) {
            rest--;
            product *= rest;
        }
        return nearTwo(rest - 2) + PortableMath.log(product);
    }

    static double tgamma(double x) {
        if (x <= 0) {
            return isPole(x) ? Double.NaN : Math.PI / (sinPi(x) * tgamma(1 - x));
        }
        if (x > 172) {
            return Double.POSITIVE_INFINITY;
        }
        // The recurrence keeps factorials exact.
        double product = 1;
        double rest = x;
        while (rest > 2.5) {
            rest--;
            product *= rest;
        }
        return product * PortableMath.exp(lgamma(rest));
    }

    static double digamma(double x) {
        if (x <= 0) {
            return isPole(x) ? Double.NaN : digamma(1 - x) - Math.PI * cotPi(x);
        }
        if (!(x < LARGE)) {
            return PortableMath.log(x) - Stirling.digammaRemainder(x);
        }
        return digamma(x + LARGE) - Stirling.tenReciprocals(x);
    }

    static double trigamma(double x) {
        if (x <= 0) {
            double ratio = Math.PI / sinPi(x);
            return ratio * ratio - trigamma(1 - x);
        }
        if (x < LARGE) {
            return trigamma(x + 1) + 1 / (x * x);
        }
        double r = 1 / x;
        return r + r * r * (0.5 + r * TRIGAMMA_SERIES.at(r * r));
    }

    private static double tetragamma(double x) {
        if (x <= 0) {
            double ratio = Math.PI / sinPi(x);
            return tetragamma(1 - x) - 2 * Math.PI * ratio * ratio * cotPi(x);
        }
        if (x < LARGE) {
            return tetragamma(x + 1) - 2 / (x * x * x);
        }
        double r = 1 / x;
        return -r * r * (1 + r + r * r * TETRAGAMMA_SERIES.at(r * r));
    }

    static double logRising(double x, double n) {
        double end = x + n;
        if (x < LARGE || end < LARGE) {
            return lgamma(end) - lgamma(x);
        }
        return (x - 0.5) * Ops.log1p(n / x)
                + n * (PortableMath.log(end) - 1)
                + (Stirling.remainder(end) - Stirling.remainder(x));
    }

    /** Returns digamma(x + n) - digamma(x). */
    static double digammaRise(double x, double n) {
        double end = x + n;
        if (x < LARGE || end < LARGE) {
            return digamma(end) - digamma(x);
        }
        return Ops.log1p(n / x) + (Stirling.digammaRemainder(x) - Stirling.digammaRemainder(end));
    }

    static double lbeta(double a, double b) {
        double smaller = Math.min(a, b);
        return smaller < 0 ? Double.NaN : lgamma(smaller) - logRising(Math.max(a, b), smaller);
    }

    private static double lchoose(double n, double k) {
        double fewer = Math.min(k, n - k);
        return logRising(n - fewer + 1, fewer) - lgamma(fewer + 1);
    }

    private static double nearTwo(double t) {
        return t * NEAR_TWO.at(t);
    }

    private static boolean isPole(double x) {
        return x == Math.rint(x);
    }

    private static double sinPi(double x) {
        double whole = Math.rint(x);
        return (whole % 2 == 0 ? 1 : -1) * PortableMath.sin(Math.PI * (x - whole));
    }

    private static double cotPi(double x) {
        return 1 / StrictMath.tan(Math.PI * (x - Math.rint(x)));
    }
}
