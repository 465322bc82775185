package io.zhat.stan.library.special;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;

/** Circular and hyperbolic functions and their inverses. */
public final class Trigonometry {
    /** Past this the square of a number swamps 1. */
    private static final double HUGE = 1e9;

    private static final Op SIN = Op.of("sin", (a, b, c) -> PortableMath.sin(a), (x, y) -> cos(x[0]));
    private static final Op COS =
            Op.of("cos", (a, b, c) -> PortableMath.cos(a), (x, y) -> sin(x[0]).negate());
    private static final Op TAN =
            Op.of("tan", (a, b, c) -> StrictMath.tan(a), (x, y) -> y.square().plus(1));

    // At the ends of their domains, as in the distance of a point from itself on a sphere, the slopes count as 0.
    private static final Op ASIN = Op.of(
            "asin",
            (a, b, c) -> StrictMath.asin(a),
            (x, y) -> Real.ONE.overUnlessZero(oneMinusSquare(x[0]).sqrt()));
    private static final Op ACOS = Op.of(
            "acos",
            (a, b, c) -> StrictMath.acos(a),
            (x, y) -> Real.of(-1).overUnlessZero(oneMinusSquare(x[0]).sqrt()));
    private static final Op ATAN = Op.of(
            "atan",
            (a, b, c) -> StrictMath.atan(a),
            (x, y) -> x[0].square().plus(1).inverse());
    private static final Op ATAN2 = Op.of(
            "atan2",
            (a, b, c) -> StrictMath.atan2(a, b),
            (x, y) -> overSquaredLength(x[1], x),
            (x, y) -> overSquaredLength(x[0].negate(), x));
    private static final Op TANH = Op.composite(
            "tanh",
            x -> {
                Real fall = Logs.expm1(x[0].abs().times(-2));
                return Real.select(x[0].lessThan(0), fall, fall.abs()).over(fall.plus(2));
            },
            (x, y) -> {
                Real decay = x[0].abs().times(-2).exp();
                return decay.times(4).over(decay.plus(1).square());
            });
    private static final Op ASINH =
            Op.of("asinh", (a, b, c) -> Math.copySign(asinhOfPositive(Math.abs(a)), a), (x, y) -> cosh(y).inverse());
    private static final Op ACOSH = Op.of(
            "acosh",
            (a, b, c) -> a < 1 ? Double.NaN : asinhOfPositive(Math.sqrt(a - 1) * Math.sqrt(a + 1)),
            (x, y) -> Real.ONE.overUnlessZero(sinh(y)));

    private Trigonometry() {}

    public static Real sin(Real x) {
        return Real.apply(SIN, x);
    }

    public static Real cos(Real x) {
        return Real.apply(COS, x);
    }

    public static Real tan(Real x) {
        return Real.apply(TAN, x);
    }

    public static Real asin(Real x) {
        return Real.apply(ASIN, x);
    }

    public static Real acos(Real x) {
        return Real.apply(ACOS, x);
    }

    public static Real atan(Real x) {
        return Real.apply(ATAN, x);
    }

    public static Real atan2(Real y, Real x) {
        return Real.apply(ATAN2, y, x);
    }

    public static Real sinh(Real x) {
        return Logs.expm1(x).minus(Logs.expm1(x.negate())).times(0.5);
    }

    public static Real cosh(Real x) {
        return x.exp().plus(x.negate().exp()).times(0.5);
    }

    public static Real tanh(Real x) {
        return Real.apply(TANH, x);
    }

    public static Real asinh(Real x) {
        return Real.apply(ASINH, x);
    }

    public static Real acosh(Real x) {
        return Real.apply(ACOSH, x);
    }

    public static Real atanh(Real x) {
        return x.log1p().minus(x.log1m()).times(0.5);
    }

    /** The slope of an angle counts as 0 at the origin, and is 0 infinitely far from it. */
    private static Real overSquaredLength(Real side, Real[] x) {
        Real square = x[0].square().plus(x[1].square());
        return Real.select(square.isFinite(), side.overUnlessZero(square), Real.ZERO);
    }

    private static Real oneMinusSquare(Real x) {
        return x.oneMinus().times(x.plus(1));
    }

    private static double asinhOfPositive(double x) {
        return x > HUGE ? PortableMath.log(x) + Logs.LOG_2 : Ops.log1p(x + x * x / (1 + Math.sqrt(1 + x * x)));
    }
}
