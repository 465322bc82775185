package io.zhat.stan.tree;

import org.jspecify.annotations.Nullable;

/**
 * What a declaration promises of its values. Only {@link Kind#ELEMENTWISE} has expressions; each is a scalar, or has the
 * type of the variable or of its array's items.
 */
public record Constraint(
        Kind kind,
        @Nullable Expression lower,
        @Nullable Expression upper,
        @Nullable Expression offset,
        @Nullable Expression multiplier) {
    public static final Constraint NONE = of(Kind.ELEMENTWISE);

    /** But for the first, Stan's names of the types. */
    public enum Kind {
        ELEMENTWISE,
        ORDERED,
        POSITIVE_ORDERED,
        SIMPLEX,
        UNIT_VECTOR,
        SUM_TO_ZERO_VECTOR,
        SUM_TO_ZERO_MATRIX,
        COLUMN_STOCHASTIC_MATRIX,
        ROW_STOCHASTIC_MATRIX,
        CORR_MATRIX,
        COV_MATRIX,
        CHOLESKY_FACTOR_CORR,
        CHOLESKY_FACTOR_COV
    }

    public static Constraint of(Kind kind) {
        return new Constraint(kind, null, null, null, null);
    }
}
