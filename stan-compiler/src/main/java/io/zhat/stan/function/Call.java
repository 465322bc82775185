package io.zhat.stan.function;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/** One call of a built-in function. The functions that a higher-order one is given do not count as arguments. */
public record Call(List<Value> arguments, List<Type> types, Context context) {
    /** What a function may need besides its arguments. */
    public interface Context {
        /** Returns the stream for an {@code _rng} function, or throws {@link io.zhat.stan.graph.NotKnown} in a trace. */
        UniformRandomProvider random();

        /** Calls one of the user's functions that a higher-order function was given, counted from 0. */
        Value callBack(int function, List<Value> arguments);

        /**
         * Turns a formula into an operator, for solvers that call it many times. The formula may use constants and
         * {@link #callBack}, but every other number must come through its inputs.
         */
        Operator compile(int inputs, int outputs, UnaryOperator<Real[]> formula);

        /** Adds the log Jacobian of a {@code _jacobian} function to the target. */
        void addJacobian(Real logJacobian);
    }

    public int count() {
        return arguments.size();
    }

    public Value value(int index) {
        return arguments.get(index);
    }

    public Real real(int index) {
        return arguments.get(index).real();
    }

    /** Returns an integer that must be known, such as a size. */
    public int integer(int index) {
        return real(index).intValue();
    }

    public Type type(int index) {
        return types.get(index);
    }
}
