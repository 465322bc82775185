package io.zhat.stan.library.scalar;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/** Functions with jumps or kinks. */
final class StepFunctions {
    private static final Op FLOOR = Op.of("floor", (x, b, c) -> Math.floor(x), Op.FLAT);
    private static final Op CEIL = Op.of("ceil", (x, b, c) -> Math.ceil(x), Op.FLAT);
    private static final Op TRUNC = Op.of("trunc", (x, b, c) -> trunc(x), Op.FLAT);
    /** Halves go away from 0, as in C. */
    private static final Op ROUND = Op.of(
            "round", (x, b, c) -> Math.abs(x - trunc(x)) == 0.5 ? x + Math.copySign(0.5, x) : Math.rint(x), Op.FLAT);

    private static final Op FMOD = Op.of(
            "fmod",
            (x, y, c) -> x % y,
            (x, y) -> Real.ONE,
            (x, y) -> trunc(x[0].over(x[1])).negate());

    private StepFunctions() {}

    static void defineIn(Definitions define) {
        define.unary("abs", type -> type, Real::abs);
        define.unary("fabs", Real::abs);
        define.unary("floor", x -> Real.apply(FLOOR, x));
        define.unary("ceil", x -> Real.apply(CEIL, x));
        define.unary("round", x -> Real.apply(ROUND, x));
        define.unary("trunc", StepFunctions::trunc);
        define.scalar("real step(real)", x -> x.lessThan(0).not());
        define.binary("fmod", (x, y) -> Real.apply(FMOD, x, y));
        define.binary("fdim", (x, y) -> Real.select(x.atMost(y), Real.ZERO, x.minus(y)));
        // These two pass over a NaN.
        define.binary("fmax", (x, y) -> Real.select(x.greaterThan(y).or(IntegerFunctions.isNaN(y)), x, y));
        define.binary("fmin", (x, y) -> Real.select(x.lessThan(y).or(IntegerFunctions.isNaN(y)), x, y));
        define.scalar("real if_else(real, real, real)", Real::select);
    }

    static Real trunc(Real x) {
        return Real.apply(TRUNC, x);
    }

    private static double trunc(double x) {
        return x < 0 ? Math.ceil(x) : Math.floor(x);
    }
}
