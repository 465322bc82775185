package io.zhat.stan.graph;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An immutable number: a constant, or a node of a {@link Graph}. Stan's integers and truth values are such numbers
 * too, since a double holds them exactly. An operation on constants gives a constant.
 */
public final class Real {
    public static final Real ZERO = of(0);
    public static final Real ONE = of(1);
    public static final Real NAN = of(Double.NaN);
    public static final Real NEGATIVE_INFINITY = of(Double.NEGATIVE_INFINITY);

    private final @Nullable Graph graph;
    private final int node;
    private final double value;

    Real(@Nullable Graph graph, int node, double value) {
        this.graph = graph;
        this.node = node;
        this.value = value;
    }

    public static Real of(double value) {
        return new Real(null, -1, value);
    }

    public static Real of(boolean truth) {
        return truth ? ONE : ZERO;
    }

    /** Returns whether this does not depend on the parameters. */
    public boolean isConstant() {
        return graph == null;
    }

    /** Returns whether this is the constant {@code constant}. */
    public boolean is(double constant) {
        return graph == null && value == constant;
    }

    /** Returns whether {@link #value()} is at hand: for a constant, or on a tape. Only a constant has no derivative. */
    public boolean isKnown() {
        return graph == null || graph.isTape();
    }

    /** Returns the value, or throws {@link NotKnown}. */
    public double value() {
        if (!isKnown()) {
            throw new NotKnown();
        }
        return value;
    }

    /** Returns the value of an integer, or throws {@link NotKnown}. A trace that has an oracle asks it. */
    public int intValue() {
        return isKnown() ? (int) value : graph().decideOnPath(this);
    }

    public Graph graph() {
        return Objects.requireNonNull(graph);
    }

    /** Returns the index in {@link #graph()}, or -1 for a constant. */
    public int node() {
        return node;
    }

    public Range range() {
        return graph == null ? Range.of(value) : graph.range(node);
    }

    /** Records that this number lies in {@code range} wherever it is not NaN, and returns it. */
    public Real assume(Range range) {
        if (graph != null) {
            graph.narrow(node, range);
        }
        return this;
    }

    public static Real apply(Op op, Real a) {
        return a.graph == null ? of(op.formula().of(a.value, 0, 0)) : a.graph.record(op, a, ZERO, ZERO);
    }

    public static Real apply(Op op, Real a, Real b) {
        return apply(op, a, b, ZERO);
    }

    public static Real apply(Op op, Real a, Real b, Real c) {
        Graph graph = a.graph != null ? a.graph : b.graph != null ? b.graph : c.graph;
        return graph == null ? of(op.formula().of(a.value, b.value, c.value)) : graph.record(op, a, b, c);
    }

    /** Returns the outputs of {@code operator}, which runs now if the inputs are known. */
    public static Real[] apply(Operator operator, Real[] inputs) {
        Graph graph = graphOf(inputs);
        if (graph != null) {
            return graph.record(operator, inputs);
        }
        double[] outputs = new double[operator.outputs()];
        operator.newWorkspace().forward(values(inputs), outputs);
        return constants(outputs);
    }

    /** Returns one of two numbers. Where the other may be NaN or infinite, use {@link #choose} instead. */
    public static Real select(Real condition, Real ifTrue, Real ifFalse) {
        if (condition.isKnown()) {
            return condition.value != 0 ? ifTrue : ifFalse;
        }
        return apply(Ops.SELECT, condition, ifTrue, ifFalse);
    }

    /** Returns one of two formulas. The other affects neither the value, the derivatives nor the argument checks. */
    public static Real choose(Real condition, Supplier<Real> ifTrue, Supplier<Real> ifFalse) {
        if (condition.isKnown()) {
            return condition.value != 0 ? ifTrue.get() : ifFalse.get();
        }
        Graph graph = condition.graph();
        Real untrue = condition.not();
        return select(untrue, graph.where(untrue, ifFalse), graph.where(untrue.not(), ifTrue));
    }

    public static Real sum(Real... terms) {
        Real sum = terms.length == 0 ? ZERO : terms[0];
        for (int i = 1; i < terms.length; i++) {
            sum = sum.plus(terms[i]);
        }
        return sum;
    }

    public static Real[] constants(double[] values) {
        return Arrays.stream(values).mapToObj(Real::of).toArray(Real[]::new);
    }

    /** Returns the values, or throws {@link NotKnown}. */
    public static double[] values(Real[] numbers) {
        return Arrays.stream(numbers).mapToDouble(Real::value).toArray();
    }

    /** Returns the graph that the numbers belong to, or null if all are constants. */
    public static @Nullable Graph graphOf(Real[] numbers) {
        for (Real number : numbers) {
            if (number.graph != null) {
                return number.graph;
            }
        }
        return null;
    }

    public Real plus(Real other) {
        return apply(Ops.ADD, this, other);
    }

    public Real plus(double other) {
        return plus(of(other));
    }

    public Real minus(Real other) {
        return apply(Ops.SUBTRACT, this, other);
    }

    public Real minus(double other) {
        return minus(of(other));
    }

    public Real times(Real other) {
        return apply(Ops.MULTIPLY, this, other);
    }

    public Real times(double other) {
        return times(of(other));
    }

    public Real over(Real other) {
        return apply(Ops.DIVIDE, this, other);
    }

    public Real over(double other) {
        return over(of(other));
    }

    /** Returns the quotient, or 0 where the divisor is 0. */
    public Real overUnlessZero(Real divisor) {
        return select(divisor, over(divisor), ZERO);
    }

    public Real inverse() {
        return ONE.over(this);
    }

    public Real negate() {
        return apply(Ops.NEGATE, this);
    }

    public Real oneMinus() {
        return ONE.minus(this);
    }

    public Real square() {
        return apply(Ops.SQUARE, this);
    }

    public Real sqrt() {
        return apply(Ops.SQRT, this);
    }

    public Real exp() {
        return apply(Ops.EXP, this);
    }

    public Real log() {
        return apply(Ops.LOG, this);
    }

    public Real log1p() {
        return apply(Ops.LOG1P, this);
    }

    public Real log1m() {
        return negate().log1p();
    }

    public Real abs() {
        return apply(Ops.ABS, this);
    }

    /** Returns the larger number, or NaN if either is NaN. */
    public Real max(Real other) {
        return apply(Ops.MAX, this, other);
    }

    public Real min(Real other) {
        return negate().max(other.negate()).negate();
    }

    public Real invLogit() {
        return apply(Ops.INV_LOGIT, this);
    }

    public Real log1pExp() {
        return apply(Ops.LOG1P_EXP, this);
    }

    public Real logInvLogit() {
        return negate().log1pExp().negate();
    }

    public Real logSumExp(Real other) {
        return is(Double.NEGATIVE_INFINITY)
                ? other
                : other.is(Double.NEGATIVE_INFINITY) ? this : apply(Ops.LOG_SUM_EXP, this, other);
    }

    /** Returns the same value with no derivative. */
    public Real detach() {
        return apply(Ops.DETACH, this);
    }

    public Real lessThan(Real other) {
        return apply(Ops.LESS, this, other);
    }

    public Real lessThan(double other) {
        return lessThan(of(other));
    }

    public Real atMost(Real other) {
        return apply(Ops.LESS_OR_EQUAL, this, other);
    }

    public Real atMost(double other) {
        return atMost(of(other));
    }

    public Real greaterThan(Real other) {
        return other.lessThan(this);
    }

    public Real greaterThan(double other) {
        return of(other).lessThan(this);
    }

    public Real atLeast(Real other) {
        return other.atMost(this);
    }

    public Real atLeast(double other) {
        return of(other).atMost(this);
    }

    public Real equalTo(Real other) {
        return apply(Ops.EQUAL, this, other);
    }

    public Real isFinite() {
        return abs().lessThan(Double.POSITIVE_INFINITY);
    }

    /** Returns 1 if this is 0, and 0 otherwise. */
    public Real not() {
        return equalTo(ZERO);
    }

    /** Returns the conjunction of two numbers that are 0 or 1. */
    public Real and(Real other) {
        return is(1) || other.is(0) ? other : other.is(1) || is(0) ? this : times(other);
    }

    /** Returns the disjunction of two numbers that are 0 or 1. */
    public Real or(Real other) {
        return is(0) || other.is(1) ? other : other.is(0) || is(1) ? this : max(other);
    }

    double storedValue() {
        return value;
    }

    /** Returns the value as messages show it: a whole number has no decimal point. */
    @Override
    public String toString() {
        if (!isKnown()) {
            return "a value that depends on the parameters";
        }
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }
}
