package io.zhat.stan.graph;

import java.util.function.Supplier;

/**
 * Checks of arguments. A known value that fails throws a {@link Rejection}. An unknown one becomes a guard of the
 * compiled function, unless its {@link Range} settles the matter.
 */
public final class Checks {
    private Checks() {}

    /** Requires a condition that is 0 or 1. {@code problem} is asked for its text only if all values are known. */
    public static void require(Real condition, Supplier<String> problem) {
        if (!condition.isKnown()) {
            condition.graph().guard(condition);
        } else if (condition.value() == 0) {
            throw new Rejection(problem.get());
        }
    }

    public static void require(boolean condition, Supplier<String> problem) {
        require(Real.of(condition), problem);
    }

    /** Requires x > 0. An unknown that cannot be negative passes: it is 0 only by underflow. */
    public static void positive(String name, Real x) {
        if (x.isKnown() || x.range() == Range.ANY) {
            require(x.greaterThan(0), () -> name + " is " + x + ", but must be positive");
        }
    }

    public static void nonNegative(String name, Real x) {
        if (x.range() == Range.ANY) {
            require(x.atLeast(0), () -> name + " is " + x + ", but must not be negative");
        }
    }

    public static void probability(String name, Real x) {
        if (x.range() != Range.UNIT) {
            require(x.atLeast(0).and(x.atMost(1)), () -> name + " is " + x + ", but must be between 0 and 1");
        }
    }

    /** Requires a finite value, if it is known. An unknown that is not finite spoils the density by itself. */
    public static void finite(String name, Real x) {
        if (x.isKnown() && !Double.isFinite(x.value())) {
            throw new Rejection(name + " is " + x + ", but must be finite");
        }
    }

    /** Requires a number, if it is known. An unknown that is NaN spoils the density by itself. */
    public static void notNaN(String name, Real x) {
        if (x.isKnown() && Double.isNaN(x.value())) {
            throw new Rejection(name + " is NaN, but must be a number");
        }
    }

    /** Requires entries that are not negative and whose sum is 1 within Stan's tolerance of 1e-8. */
    public static void simplex(String name, Real[] x) {
        if (assumeSimplex(x)) {
            for (int i = 0; i < x.length; i++) {
                nonNegative(name + "[" + (i + 1) + "]", x[i]);
            }
            Real sum = Real.sum(x);
            require(sum.minus(1).abs().atMost(1e-8), () -> name + " must be a simplex, but its sum is " + sum);
        }
    }

    /** Records that {@code x} is a simplex by construction, so that no check of it runs. Returns whether that is news. */
    public static boolean assumeSimplex(Real[] x) {
        Graph graph = Real.graphOf(x);
        return graph == null || graph.establish("simplex", x);
    }
}
