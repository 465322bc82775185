package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;

/** Exponentials and logarithms that keep their digits where the plain formula loses them. */
public final class Logs {
    public static final double LOG_2 = PortableMath.log(2);
    public static final double LOG_PI = PortableMath.log(Math.PI);
    public static final double LOG_SQRT_2_PI = 0.9189385332046728;

    /** Taylor's series of expm1(x) / x, exact to rounding for |x| below {@link #NEAR_ZERO}. */
    private static final Polynomial EXPM1_SERIES = new Polynomial(
            1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880, 1. / 3628800);

    private static final double NEAR_ZERO = 0.125;

    private static final Op EXPM1 = Op.composite(
            "expm1",
            x -> Real.select(
                    x[0].abs().lessThan(NEAR_ZERO),
                    x[0].times(EXPM1_SERIES.at(x[0])),
                    x[0].exp().minus(1)),
            (x, y) -> x[0].exp());
    private static final Op LOG1M_EXP = Op.composite(
            "log1m_exp",
            x -> Real.select(
                    x[0].lessThan(-LOG_2),
                    x[0].exp().log1m(),
                    expm1(x[0]).negate().log()),
            (x, y) -> x[0].exp().over(expm1(x[0])));

    private Logs() {}

    public static Real expm1(Real x) {
        return Real.apply(EXPM1, x);
    }

    /** Returns log(1 - exp(x)) (Mächler 2012). */
    public static Real log1mExp(Real x) {
        return Real.apply(LOG1M_EXP, x);
    }

    static double log1mExp(double x) {
        return x < -LOG_2 ? Ops.log1p(-PortableMath.exp(x)) : PortableMath.log(-StrictMath.expm1(x));
    }

    static double log1pExp(double x) {
        return Math.max(x, 0) + Ops.log1p(PortableMath.exp(-Math.abs(x)));
    }

    /** Returns log(exp(x) - exp(y)). */
    public static Real logDiffExp(Real x, Real y) {
        return Real.choose(y.equalTo(Real.NEGATIVE_INFINITY), () -> x, () -> x.plus(log1mExp(y.minus(x))));
    }

    public static Real logit(Real p) {
        return p.log().minus(p.log1m());
    }

    public static Real log1mInvLogit(Real x) {
        return x.log1pExp().negate();
    }

    /** Returns log(inv_logit(x) - inv_logit(y)). */
    public static Real logInvLogitDiff(Real x, Real y) {
        return x.logInvLogit().plus(log1mInvLogit(y)).plus(log1mExp(y.minus(x)));
    }

    /** Returns log(weight exp(first) + (1 - weight) exp(second)). */
    public static Real logMix(Real weight, Real first, Real second) {
        return weight.log().plus(first).logSumExp(weight.log1m().plus(second));
    }

    /** Returns {@code weight} times {@code log}, where no weight on the logarithm of 0 counts as 0. */
    public static Real weighted(Real weight, Real log) {
        if (weight.isConstant()) {
            return weight.is(0) ? Real.ZERO : weight.times(log);
        }
        Real empty = log.equalTo(Real.NEGATIVE_INFINITY);
        return weight.times(empty.is(0) ? log : Real.select(empty.and(weight.not()), Real.ZERO, log));
    }
}
