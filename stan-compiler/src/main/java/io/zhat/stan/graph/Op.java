package io.zhat.stan.graph;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A scalar operation of up to three operands: its value and its partial derivatives, defined together. */
public final class Op {
    /** How the back end computes an operation. */
    public enum Kind {
        INPUT,
        /** Runs an {@link Operator}; its outputs are the {@code RESULT} nodes that follow it. */
        APPLY,
        RESULT,
        /** Operands c0, c1, x1, c2, x2, ... stand for c0 + c1 x1 + c2 x2 + ..., where each c is a constant. */
        LINEAR,
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE,
        NEGATE,
        SQUARE,
        SQRT,
        EXP,
        LOG,
        LOG1P,
        ABS,
        MAX,
        LESS,
        LESS_OR_EQUAL,
        EQUAL,
        SELECT,
        /** The second operand, whose derivative counts only where the first is true. */
        GATE,
        /** The operand, with no derivative. */
        DETACH,
        /** A call of Java code, one value at a time. */
        CALL,
        /** A formula in other operations, which vectorises, with a derivative of its own. */
        COMPOSITE
    }

    /** The value of an operation. Operands beyond its arity are 0. It gives NaN outside its domain and never throws. */
    @FunctionalInterface
    public interface Formula {
        double of(double a, double b, double c);
    }

    /** The partial derivative by one operand, given all operands {@code x} and the operation's value {@code y}. */
    @FunctionalInterface
    public interface Partial {
        Real of(Real[] x, Real y);
    }

    /** The partial derivative of a step function, or by an integer. */
    public static final Partial FLAT = (x, y) -> Real.ZERO;

    private final String name;
    private final Kind kind;
    private final Range range;
    private final Formula formula;
    private final List<Partial> partials;
    private final @Nullable Function<Real[], Real> definition;
    private final @Nullable Operator operator;

    private Op(
            String name,
            Kind kind,
            Range range,
            Formula formula,
            List<Partial> partials,
            @Nullable Function<Real[], Real> definition,
            @Nullable Operator operator) {
        this.name = name;
        this.kind = kind;
        this.range = range;
        this.formula = formula;
        this.partials = partials;
        this.definition = definition;
        this.operator = operator;
    }

    /** Returns an operation that calls {@code formula}, with one partial for each operand. */
    public static Op of(String name, Formula formula, Partial... partials) {
        return new Op(name, Kind.CALL, Range.ANY, formula, List.of(partials), null, null);
    }

    /** Returns an operation that {@code definition} spells in other operations, with one partial for each operand. */
    public static Op composite(String name, Function<Real[], Real> definition, Partial... partials) {
        Formula formula = (a, b, c) -> definition
                .apply(new Real[] {Real.of(a), Real.of(b), Real.of(c)})
                .value();
        return new Op(name, Kind.COMPOSITE, Range.ANY, formula, List.of(partials), definition, null);
    }

    static Op primitive(Kind kind, Formula formula, Partial... partials) {
        return new Op(kind.name().toLowerCase(Locale.ROOT), kind, Range.ANY, formula, List.of(partials), null, null);
    }

    static Op structural(Kind kind) {
        return primitive(kind, (a, b, c) -> Double.NaN);
    }

    static Op applying(Operator operator) {
        return new Op("apply", Kind.APPLY, Range.ANY, (a, b, c) -> Double.NaN, List.of(), null, operator);
    }

    /** Returns this operation with the promise that its value lies in {@code promised}. */
    public Op within(Range promised) {
        return new Op(name, kind, promised, formula, partials, definition, operator);
    }

    public Kind kind() {
        return kind;
    }

    public int arity() {
        return partials.size();
    }

    public Formula formula() {
        return formula;
    }

    public Operator operator() {
        return Objects.requireNonNull(operator);
    }

    /** Returns a composite operation in terms of others. */
    public Real expand(Real[] x) {
        return Objects.requireNonNull(definition).apply(x);
    }

    public boolean isDifferentiableBy(int operand) {
        return operand >= partials.size() || partials.get(operand) != FLAT;
    }

    /** Returns what the adjoint of this operation's value {@code y} adds to the adjoint of one operand. */
    public Real pullBack(int operand, Real[] x, Real y, Real adjoint) {
        if (kind == Kind.SELECT || kind == Kind.GATE) {
            // A product with 0 would let a NaN out of the side that was not taken.
            return operand == 1 ? Real.select(x[0], adjoint, Real.ZERO) : Real.select(x[0], Real.ZERO, adjoint);
        }
        return adjoint.times(partials.get(operand).of(x, y));
    }

    /**
     * As {@link #pullBack}, but 0 times anything is 0. So what does not reach the result passes nothing on, even from
     * an infinite slope such as that of log(0), and an operand that does not move the value gets nothing.
     */
    public Real pullBackPastInfinities(int operand, Real[] x, Real y, Real adjoint) {
        if (kind == Kind.SELECT || kind == Kind.GATE) {
            return pullBack(operand, x, y, adjoint);
        }
        Real partial = partials.get(operand).of(x, y);
        Real product = Real.select(partial, adjoint.times(partial), Real.ZERO);
        return partial.isConstant() && Double.isFinite(partial.value())
                ? product
                : Real.select(adjoint, product, Real.ZERO);
    }

    /**
     * Returns the map from the tangent of one operand to its share in the tangent of the value {@code y}. A tangent or a
     * slope that is 0 has derivatives of its own, so it stays in every product that is finite.
     */
    UnaryOperator<Real> pushForward(int operand, Real[] x, Real y) {
        if (kind == Kind.GATE) {
            return tangent -> Real.apply(this, x[0], tangent);
        } else if (kind == Kind.SELECT) {
            return tangent -> pullBack(operand, x, y, tangent);
        }
        Real partial = partials.get(operand).of(x, y);
        if (kind == Kind.DIVIDE && operand == 1) {
            Real finite = x[1].isFinite(); // or 1 / (1 + exp(t)) would be NaN once exp overflows
            return tangent -> Real.select(finite, tangent.times(partial), Real.ZERO);
        } else if (kind == Kind.LOG || kind == Kind.CALL) {
            Real finite = partial.isFinite();
            return tangent -> tangent.times(Real.select(finite, partial, Real.select(tangent, partial, Real.ZERO)));
        }
        return tangent -> partial.is(1) ? tangent : tangent.times(partial);
    }

    Range range() {
        return range;
    }

    @Override
    public String toString() {
        return name;
    }
}
