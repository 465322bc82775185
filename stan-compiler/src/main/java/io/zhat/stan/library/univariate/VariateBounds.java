package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;

/**
 * The interval of a variate. Each bound is a formula in the row of arguments, whose first entry is the variate.
 *
 * @param outside what the density is beyond the bounds, when the variate's own domain lets it be there
 */
record VariateBounds(Formula<Real> lower, Formula<Real> upper, Outside outside) {
    private static final Formula<Real> INFINITY = constant(Double.POSITIVE_INFINITY);

    static final VariateBounds REALS =
            new VariateBounds(constant(Double.NEGATIVE_INFINITY), INFINITY, Outside.UNCHECKED);
    static final VariateBounds HALF_LINE = new VariateBounds(constant(0), INFINITY, Outside.UNCHECKED);
    static final VariateBounds UNIT_INTERVAL = new VariateBounds(constant(0), constant(1), Outside.UNCHECKED);

    enum Outside {
        /** The variate's domain keeps it within the bounds. */
        UNCHECKED,
        REJECTED,
        ZERO,
        /** As {@link #ZERO}, and at the lower bound too. */
        ZERO_FROM_LOWER,
        PERIODIC
    }

    static Formula<Real> constant(double bound) {
        Real real = Real.of(bound);
        return row -> real;
    }

    static VariateBounds from(Formula<Real> lower, Outside outside) {
        return new VariateBounds(lower, INFINITY, outside);
    }

    /** Returns 1 if the variate is within the bounds and 0 if not. */
    Real contains(Real[] row) {
        Real least = lower.at(row);
        Real below = outside == Outside.ZERO_FROM_LOWER ? atOrBelow(row[0], least) : below(row[0], least);
        Real most = upper.at(row);
        return below.or(most.is(Double.POSITIVE_INFINITY) ? Real.ZERO : row[0].greaterThan(most))
                .not();
    }

    /** Returns {@code y < bound}, as a constant where the compiler can tell. */
    private static Real below(Real y, Real bound) {
        return isClearOf(y, bound) ? Real.ZERO : y.lessThan(bound);
    }

    private static Real atOrBelow(Real y, Real bound) {
        return isClearOf(y, bound) ? Real.ZERO : y.atMost(bound);
    }

    /** An unknown that cannot be negative reaches 0 only by underflow. */
    private static boolean isClearOf(Real y, Real bound) {
        return !y.isKnown() && (bound.is(Double.NEGATIVE_INFINITY) || (bound.is(0) && y.range() != Range.ANY));
    }
}
