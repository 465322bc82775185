package io.zhat.stan.solver;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;

/** How accurate a solution must be, and how many steps it may take. */
public record Tolerance(double relative, double absolute, int maxSteps) {
    /** Rejects settings that no solver can meet. */
    public Tolerance {
        Checks.positive("the relative tolerance", Real.of(relative));
        Checks.nonNegative("the absolute tolerance", Real.of(absolute));
        Checks.positive("the greatest number of steps", Real.of(maxSteps));
    }

    /** Returns the error allowed in a number of this size. */
    double allowed(double size) {
        return absolute + Double.MIN_NORMAL + relative * Math.abs(size);
    }

    /** The same for a size that is not negative, in a formula. */
    Real allowed(Real size) {
        return size.times(relative).plus(allowed(0));
    }
}
