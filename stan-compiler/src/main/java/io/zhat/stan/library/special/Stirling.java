package io.zhat.stan.library.special;

import io.zhat.stan.graph.Real;

/**
 * Stirling's series for log Γ and its derivative (DLMF 5.11.1 and 5.11.2). The formulas on {@code Real} hold for any
 * positive x and have no branch: a small x first moves up by ten steps of the recurrence.
 */
final class Stirling {
    /** From here on the series are exact to rounding. */
    static final int LARGE = 10;

    private static final Polynomial SERIES =
            new Polynomial(1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188, -691. / 360360, 1. / 156);
    private static final Polynomial DIGAMMA_SERIES =
            new Polynomial(1. / 12, -1. / 120, 1. / 252, -1. / 240, 1. / 132, -691. / 32760, 1. / 12);

    // x (x + 1) ... (x + 9) as a polynomial in u = x (x + 9), and its derivative by u.
    private static final Polynomial TEN_FACTORS = new Polynomial(0, 40320, 12176, 1308, 60, 1);
    private static final Polynomial TEN_FACTORS_SLOPE = new Polynomial(40320, 24352, 3924, 240, 5);

    private Stirling() {}

    static Real lgamma(Real x) {
        Real z = shifted(x);
        return z.minus(0.5)
                .times(z.log().minus(1))
                .plus(Logs.LOG_SQRT_2_PI - 0.5)
                .plus(remainder(z))
                .minus(ifShifted(x, tenFactors(x), Real.ONE).log());
    }

    static Real digamma(Real x) {
        Real z = shifted(x);
        return z.log().minus(digammaRemainder(z)).minus(ifShifted(x, tenReciprocals(x), Real.ZERO));
    }

    static Real logRising(Real x, Real n) {
        Real z = shifted(x);
        Real end = z.plus(n);
        return z.minus(0.5)
                .times(n.over(z).log1p())
                .plus(n.times(end.log().minus(1)))
                .plus(remainder(end).minus(remainder(z)))
                .plus(ifShifted(x, tenFactors(x).over(tenFactors(x.plus(n))), Real.ONE)
                        .log());
    }

    static Real digammaRise(Real x, Real n) {
        Real z = shifted(x);
        return n.over(z)
                .log1p()
                .plus(digammaRemainder(z).minus(digammaRemainder(z.plus(n))))
                .plus(ifShifted(x, tenReciprocals(x).minus(tenReciprocals(x.plus(n))), Real.ZERO));
    }

    /** Returns log Γ(x) - (x - 1/2) log x + x - log(2π) / 2 for a large x. */
    static double remainder(double x) {
        double r = 1 / x;
        return r * SERIES.at(r * r);
    }

    private static Real remainder(Real x) {
        Real r = x.inverse();
        return r.times(SERIES.at(r.square()));
    }

    /** Returns log x - digamma(x) for a large x. */
    static double digammaRemainder(double x) {
        double r = 1 / x;
        return r * (0.5 + r * DIGAMMA_SERIES.at(r * r));
    }

    private static Real digammaRemainder(Real x) {
        Real r = x.inverse();
        return r.times(r.times(DIGAMMA_SERIES.at(r.square())).plus(0.5));
    }

    /** Returns 1 / x + 1 / (x + 1) + ... + 1 / (x + 9), with one division. */
    static double tenReciprocals(double x) {
        double u = x * (x + 9);
        return (2 * x + 9) * TEN_FACTORS_SLOPE.at(u) / TEN_FACTORS.at(u);
    }

    private static Real tenReciprocals(Real x) {
        return x.times(2)
                .plus(9)
                .times(TEN_FACTORS_SLOPE.at(x.times(x.plus(9))))
                .over(tenFactors(x));
    }

    private static Real tenFactors(Real x) {
        return TEN_FACTORS.at(x.times(x.plus(9)));
    }

    private static Real shifted(Real x) {
        return ifShifted(x, x.plus(LARGE), x);
    }

    private static Real ifShifted(Real x, Real shifted, Real otherwise) {
        return Real.select(x.lessThan(LARGE), shifted, otherwise);
    }
}
