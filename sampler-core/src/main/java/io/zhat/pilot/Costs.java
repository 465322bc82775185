package io.zhat.pilot;

import io.zhat.model.Model;

/** Rough nanoseconds, from counts of operations. They size the work, and unlike a clock they repeat. */
public final class Costs {
    /** A shorter task takes a cluster about as long to schedule as to run. */
    private static final double TASK_NANOS = 2e7;

    /** The default budget is the work of about an hour on one core, within these bounds. */
    private static final double BUDGET_NANOS = 4e12;

    private static final double LEAST_BUDGET = 2e6;
    private static final double GREATEST_BUDGET = 2e8;

    /** Above this, the tens of thousands of evaluations of one chain or one annealing run take seconds. */
    private static final double EXPENSIVE_NANOS = 5e4;

    private Costs() {}

    public static boolean isExpensive(Model model) {
        return evaluation(model) > EXPENSIVE_NANOS;
    }

    /** Returns the cost of an evaluation, with what a sampler does around it. */
    public static double evaluation(Model model) {
        return model.gradientCost() + 150 + 20.0 * model.dimension();
    }

    /** Returns the evaluations that a run of effort 1 may make, unless the user says otherwise. */
    public static double defaultBudget(Model model) {
        return Math.max(LEAST_BUDGET, Math.min(GREATEST_BUDGET, BUDGET_NANOS / evaluation(model)));
    }

    /** Returns the number of tasks, from {@code fewest} to {@code most}, into which so much work is worth splitting. */
    public static int tasks(double nanos, int fewest, int most) {
        return (int) Math.max(fewest, Math.min(most, nanos / TASK_NANOS));
    }
}
