package io.zhat.stan.graph;

import static io.zhat.stan.graph.Op.FLAT;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Op.Kind;
import io.zhat.stan.graph.Op.Partial;

/** The operations that the optimiser and the back end know by name. The function library defines the rest. */
public final class Ops {
    private static final Partial ONE = (x, y) -> Real.ONE;
    private static final Partial MINUS_ONE = (x, y) -> Real.of(-1);

    public static final Op INPUT = Op.structural(Kind.INPUT);
    public static final Op RESULT = Op.structural(Kind.RESULT);
    public static final Op LINEAR = Op.structural(Kind.LINEAR);

    public static final Op ADD = Op.primitive(Kind.ADD, (a, b, c) -> a + b, ONE, ONE);
    public static final Op SUBTRACT = Op.primitive(Kind.SUBTRACT, (a, b, c) -> a - b, ONE, MINUS_ONE);
    public static final Op MULTIPLY = Op.primitive(Kind.MULTIPLY, (a, b, c) -> a * b, (x, y) -> x[1], (x, y) -> x[0]);
    public static final Op DIVIDE = Op.primitive(
            Kind.DIVIDE,
            (a, b, c) -> a / b,
            (x, y) -> x[1].inverse(),
            (x, y) -> y.times(x[1].inverse()).negate());
    public static final Op NEGATE = Op.primitive(Kind.NEGATE, (a, b, c) -> -a, MINUS_ONE);
    public static final Op SQUARE = Op.primitive(Kind.SQUARE, (a, b, c) -> a * a, (x, y) -> x[0].times(2))
            .within(Range.NON_NEGATIVE);

    /** As in Stan, the slope at 0 counts as 0: an operand that is 0 at more than one point is flat there. */
    public static final Op SQRT = Op.primitive(
                    Kind.SQRT, (a, b, c) -> Math.sqrt(a), (x, y) -> Real.of(0.5).overUnlessZero(y))
            .within(Range.NON_NEGATIVE);

    public static final Op EXP = Op.primitive(Kind.EXP, (a, b, c) -> PortableMath.exp(a), (x, y) -> y)
            .within(Range.NON_NEGATIVE);
    public static final Op LOG = Op.primitive(Kind.LOG, (a, b, c) -> PortableMath.log(a), (x, y) -> x[0].inverse());
    public static final Op LOG1P = Op.primitive(
            Kind.LOG1P, (a, b, c) -> log1p(a), (x, y) -> x[0].plus(1).inverse());
    public static final Op ABS = Op.primitive(
                    Kind.ABS,
                    (a, b, c) -> Math.abs(a),
                    (x, y) -> x[0].greaterThan(0).minus(x[0].lessThan(0)))
            .within(Range.NON_NEGATIVE);
    public static final Op MAX = Op.primitive(
            Kind.MAX, (a, b, c) -> Math.max(a, b), (x, y) -> x[1].atMost(x[0]), (x, y) -> x[0].lessThan(x[1]));

    public static final Op LESS =
            Op.primitive(Kind.LESS, (a, b, c) -> a < b ? 1 : 0, FLAT, FLAT).within(Range.UNIT);
    public static final Op LESS_OR_EQUAL = Op.primitive(Kind.LESS_OR_EQUAL, (a, b, c) -> a <= b ? 1 : 0, FLAT, FLAT)
            .within(Range.UNIT);
    public static final Op EQUAL =
            Op.primitive(Kind.EQUAL, (a, b, c) -> a == b ? 1 : 0, FLAT, FLAT).within(Range.UNIT);
    public static final Op SELECT = Op.primitive(Kind.SELECT, (a, b, c) -> a != 0 ? b : c, FLAT, ONE, ONE);
    public static final Op GATE = Op.primitive(Kind.GATE, (a, b, c) -> b, FLAT, ONE);
    public static final Op DETACH = Op.primitive(Kind.DETACH, (a, b, c) -> a, FLAT);

    // These three go through exp(-|x|), which cannot overflow, and which a value then shares with its derivative.
    public static final Op INV_LOGIT = Op.composite(
                    "inv_logit",
                    x -> Real.select(x[0].lessThan(0), decay(x[0]), Real.ONE)
                            .times(decay(x[0]).plus(1).inverse()),
                    (x, y) -> decay(x[0]).times(decay(x[0]).plus(1).inverse().square()))
            .within(Range.UNIT);
    public static final Op LOG1P_EXP = Op.composite(
                    "log1p_exp", x -> x[0].max(Real.ZERO).plus(decay(x[0]).log1p()), (x, y) -> x[0].invLogit())
            .within(Range.NON_NEGATIVE);
    public static final Op LOG_SUM_EXP = Op.composite(
            "log_sum_exp",
            x -> x[0].max(x[1]).plus(decay(gap(x)).log1p()),
            (x, y) -> gap(x).invLogit(),
            (x, y) -> Real.select(gap(x).lessThan(0), Real.ONE, decay(gap(x)))
                    .times(decay(gap(x)).plus(1).inverse()));

    private Ops() {}

    /** Returns log(1 + x) within two ulps, several times faster than {@link Math#log1p}, which is a native call. */
    public static double log1p(double x) {
        double sum = 1 + x;
        double log = PortableMath.log(sum);
        // To first order, the rounding error of the sum moves its logarithm by error / sum.
        return sum > 0 && sum < Double.POSITIVE_INFINITY ? log + (x - (sum - 1)) / sum : log;
    }

    private static Real decay(Real x) {
        return x.abs().negate().exp();
    }

    /** The difference of two operands, which is 0 for equal infinities. */
    private static Real gap(Real[] x) {
        return Real.select(x[0].equalTo(x[1]), Real.ZERO, x[0].minus(x[1]));
    }
}
