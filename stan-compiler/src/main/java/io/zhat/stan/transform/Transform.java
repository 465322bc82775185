package io.zhat.stan.transform;

import io.zhat.stan.graph.Real;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Maps unconstrained coordinates to the values of one variable, and back. */
public sealed interface Transform permits ElementwiseTransform, StructuredTransform {

    /**
     * Returns the transform of a declared variable.
     *
     * @param type tells a matrix, whose coordinates go by columns, from an array, whose last axis is fastest
     * @param shape the whole variable's, array axes included
     */
    static Transform of(
            Type type,
            Constraint.Kind kind,
            int[] shape,
            @Nullable Value lower,
            @Nullable Value upper,
            @Nullable Value offset,
            @Nullable Value multiplier) {
        return kind == Constraint.Kind.ELEMENTWISE
                ? new ElementwiseTransform(shape, type.base() == Type.Base.MATRIX, lower, upper, offset, multiplier)
                : new StructuredTransform(kind, shape);
    }

    /** Returns the number of unconstrained coordinates. */
    static int dimension(Constraint.Kind kind, int[] shape) {
        return kind == Constraint.Kind.ELEMENTWISE
                ? Value.sizeOf(shape)
                : new StructuredTransform(kind, shape).dimension();
    }

    /** Returns the variable, and passes on the terms of the log of the Jacobian's absolute determinant. */
    Value constrain(Real[] free, Consumer<Real> logJacobian);

    /** Returns the coordinates of a value that has passed {@link #check}. They are infinite on the boundary. */
    Real[] free(Value value);

    /** Returns the coordinates of a known value that has passed {@link #check}. */
    default double[] unconstrain(Value value) {
        return Real.values(free(value));
    }

    /** Requires that a value meets the constraint. */
    void check(String name, Value value);
}
