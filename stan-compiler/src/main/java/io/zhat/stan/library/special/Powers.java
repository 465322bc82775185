package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;

/** Powers and roots. */
public final class Powers {
    private static final int MAX_MULTIPLIED_EXPONENT = 16;

    // At a base of 0 an infinite slope counts as 0, as that of sqrt does.
    private static final Op.Partial BY_BASE = (x, y) -> Real.select(
            y.not().or(x[0].not()), x[1].equalTo(Real.ONE), x[1].times(y).over(x[0]));
    private static final Op.Partial BY_EXPONENT = (x, y) -> y.times(Real.select(x[0].not(), Real.ZERO, x[0].log()));

    private static final Op POW = Op.of("pow", (a, b, c) -> a == 1 ? 1 : PortableMath.pow(a, b), BY_BASE, BY_EXPONENT);
    private static final Op POW_OF_NON_NEGATIVE = Op.composite(
                    "pow_of_non_negative",
                    x -> Real.select(x[1].not(), Real.ZERO, x[1].times(x[0].log()))
                            .exp(),
                    BY_BASE,
                    BY_EXPONENT)
            .within(Range.NON_NEGATIVE);
    private static final Op CBRT = Op.of(
            "cbrt", (a, b, c) -> StrictMath.cbrt(a), (x, y) -> Real.of(1. / 3).overUnlessZero(y.square()));
    private static final Op HYPOT = Op.of(
                    "hypot",
                    (a, b, c) -> StrictMath.hypot(a, b),
                    (x, y) -> x[0].overUnlessZero(y),
                    (x, y) -> x[1].overUnlessZero(y))
            .within(Range.NON_NEGATIVE);

    private Powers() {}

    /** Returns a power by the cheapest formula that what is known of the arguments allows. */
    public static Real pow(Real base, Real exponent) {
        if (exponent.isConstant() && !base.isConstant()) {
            double size = Math.abs(exponent.value());
            if (size <= MAX_MULTIPLIED_EXPONENT && (size == Math.rint(size) || size == 0.5)) {
                Real power = size == 0.5 ? base.sqrt() : product(base, (int) size);
                return exponent.value() < 0 ? power.inverse() : power;
            }
        }
        // Programs rely on whole powers of 2 and 10 being exact.
        boolean exact = (base.isKnown() && exponent.isKnown()) || base.is(1) || base.is(2) || base.is(10);
        boolean wholeExponent = exponent.isConstant() && exponent.value() == Math.rint(exponent.value());
        // A negative base gives NaN either way if the exponent is not whole.
        boolean viaLog = base.range() != Range.ANY || (exponent.isConstant() && !wholeExponent);
        return Real.apply(viaLog && !exact ? POW_OF_NON_NEGATIVE : POW, base, exponent);
    }

    /** Returns a power whose exponent is an integer. It is exact if the result is a whole number that a double holds. */
    public static Real integerPow(Real base, Real exponent) {
        return exponent.isConstant() ? pow(base, exponent) : Real.apply(POW, base, exponent);
    }

    public static Real cbrt(Real x) {
        return Real.apply(CBRT, x);
    }

    public static Real hypot(Real x, Real y) {
        return Real.apply(HYPOT, x, y);
    }

    private static Real product(Real base, int exponent) {
        if (exponent <= 1) {
            return exponent == 0 ? Real.ONE : base;
        }
        Real even = product(base, exponent / 2).square();
        return exponent % 2 == 0 ? even : even.times(base);
    }
}
