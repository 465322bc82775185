package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import java.util.function.UnaryOperator;

/**
 * Solves y' = f(y, t, parameters). The inputs are the initial state, the initial time, the times of output and the
 * parameters; the outputs are the states at those times.
 *
 * <p>The steps are explicit until the system proves stiff, and implicit from then on. The gradient is that of the steps
 * taken, so its cost does not grow with the number of parameters.
 *
 * @param step an explicit step
 * @param tolerance for one step
 * @param expectStiff whether to change to implicit steps also when explicit ones are merely many
 */
public record Ode(Operator f, Operator step, int times, int parameters, Tolerance tolerance, boolean expectStiff)
        implements Operator {
    /** Turns a formula into an operator. */
    @FunctionalInterface
    public interface Compiler {
        Operator compile(int inputs, int outputs, UnaryOperator<Real[]> formula);
    }

    /**
     * Returns the solver of a system. Only the state's error is controlled, and the gradient of long steps is much less
     * accurate than the state, so a loose tolerance is tightened half-way to 1e-8 on the log scale, and four times the
     * steps are allowed for that.
     */
    public static Ode of(
            Compiler compiler,
            UnaryOperator<Real[]> f,
            int size,
            int times,
            int parameters,
            Tolerance asked,
            boolean expectStiff) {
        Tolerance tolerance = new Tolerance(tightened(asked.relative()), tightened(asked.absolute()), (int)
                Math.min(Integer.MAX_VALUE, 4L * asked.maxSteps()));
        return new Ode(
                compiler.compile(size + 1 + parameters, size, f),
                DormandPrince.compile(compiler, f, size, parameters, tolerance),
                times,
                parameters,
                tolerance,
                expectStiff);
    }

    private static double tightened(double tolerance) {
        return Math.min(tolerance, Math.sqrt(1e-8 * tolerance));
    }

    @Override
    public int outputs() {
        return times * f.outputs();
    }

    @Override
    public double cost(int inputs) {
        return 1.5 * (times + 80) * (step.cost(f.outputs() + 2 + parameters) + 60);
    }

    @Override
    public Workspace newWorkspace() {
        return new OdeIntegrator(this);
    }
}
