package io.zhat.stan.library.scalar;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns formulas on scalars into entries of the function table. */
record Definitions(FunctionTable table) {
    /** A formula in three scalars. */
    @FunctionalInterface
    interface Ternary {
        Real apply(Real a, Real b, Real c);
    }

    void constant(String name, double value) {
        table.define("real " + name + "()", call -> Value.of(value));
    }

    /** Defines a function of one scalar only, by declarations as {@link FunctionTable#define} takes them. */
    void scalar(String declarations, UnaryOperator<Real> formula) {
        table.define(declarations, call -> Value.of(formula.apply(call.real(0))));
    }

    void scalar(String declarations, BinaryOperator<Real> formula) {
        table.define(declarations, call -> Value.of(formula.apply(call.real(0), call.real(1))));
    }

    void scalar(String declarations, Ternary formula) {
        table.define(declarations, call -> Value.of(formula.apply(call.real(0), call.real(1), call.real(2))));
    }

    /** Defines a real function of a scalar, or of each element of any container. */
    void unary(String name, UnaryOperator<Real> formula) {
        unary(name, Type::promoted, formula);
    }

    void unary(String name, Function<Type, @Nullable Type> result, UnaryOperator<Real> formula) {
        table.define(
                name,
                Signatures.of("any", types -> result.apply(types.get(0))),
                call -> call.value(0).map(formula));
    }

    /** Defines a real function of two scalars, two containers of one shape, or one of each. */
    void binary(String name, BinaryOperator<Real> formula) {
        binary("real", name, "real", "real", formula);
    }

    /** As {@link #binary(String, BinaryOperator)}, where each of the three types is "int" or "real". */
    void binary(String result, String name, String first, String second, BinaryOperator<Real> formula) {
        table.define(
                name,
                new Paired(Signatures.type(result), Signatures.type(first), Signatures.type(second)),
                call -> pairwise(call.value(0), call.value(1), formula));
    }

    static Value pairwise(Value left, Value right, BinaryOperator<Real> formula) {
        Checks.require(
                left.rank() == 0 || right.rank() == 0 || left.hasShapeOf(right),
                () -> "the arguments must have one size, but have the sizes " + Arrays.toString(left.shape()) + " and "
                        + Arrays.toString(right.shape()));
        return Value.generate((left.rank() == 0 ? right : left).shape(), i -> formula.apply(left.get(i), right.get(i)));
    }

    /** Returns x, which Stan rejects outside these bounds. An unknown x outside them makes the function NaN. */
    static Real between(double lower, Real x, double upper) {
        if (x.isKnown() && (x.value() < lower || x.value() > upper)) {
            String from = "at least " + Real.of(lower);
            String to = "at most " + Real.of(upper);
            throw new Rejection("the argument is " + x + ", but must be "
                    + (Double.isInfinite(upper) ? from : Double.isInfinite(lower) ? to : from + " and " + to));
        }
        return x;
    }

    static Real atLeast(double lower, Real x) {
        return between(lower, x, Double.POSITIVE_INFINITY);
    }

    static Real atMost(double upper, Real x) {
        return between(Double.NEGATIVE_INFINITY, x, upper);
    }
}
