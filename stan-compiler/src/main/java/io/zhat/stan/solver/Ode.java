package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;

/**
 * Solves y' = f(y, t, parameters). The inputs are the initial state, the initial time, the times of output and the
 * parameters; the outputs are the states at those times.
 *
 * <p>The steps are explicit until the system proves stiff, and implicit from then on. The gradient is that of the steps
 * taken, so its cost does not grow with the number of parameters.
 *
 * @param expectStiff whether to change to implicit steps also when explicit ones are merely many
 */
public record Ode(Operator f, int times, int parameters, Tolerance tolerance, boolean expectStiff) implements Operator {
    @Override
    public int outputs() {
        return times * f.outputs();
    }

    @Override
    public double cost(int inputs) {
        return 10.0 * (times + 50) * (f.cost(f.outputs() + 1 + parameters) + 10.0 * f.outputs());
    }

    @Override
    public Workspace newWorkspace() {
        return new Integration(this);
    }
}
