package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Solves F(y, y', t, parameters) = 0. The inputs are the initial state, the initial time, the times of output, for a
 * differential-algebraic system the initial slope, and the parameters. The outputs are the states at those times.
 *
 * <p>If F is y' - f(y, t, parameters), the steps are explicit until the system proves stiff. All others are implicit.
 *
 * @param extendedResidual F and its derivatives, of an extended state and its slope
 * @param explicit absent for a differential-algebraic system
 * @param tolerance for one step, of the state and its sensitivities alike
 */
public record Ode(
        Sensitivities sensitivities,
        Operator residual,
        Operator extendedResidual,
        @Nullable Explicit explicit,
        int times,
        Tolerance tolerance)
        implements Operator {
    /**
     * The explicit steps of a system.
     *
     * @param retrace a step of the state alone, present if the gradient is the adjoint of the steps
     * @param expectStiff whether to change to implicit steps also when explicit ones are merely many
     */
    record Explicit(
            ButcherTableau tableau, Operator step, @Nullable Operator retrace, boolean expectStiff) {}

    /** Returns the solver of y' = f, whose inputs are the state, the time and the parameters. */
    public static Ode ordinary(
            FormulaCompiler compiler,
            UnaryOperator<Real[]> f,
            Sensitivities sensitivities,
            int times,
            Tolerance tolerance,
            boolean expectStiff) {
        int size = sensitivities.size();
        UnaryOperator<Real[]> residual = inputs -> {
            Value all = Value.of(inputs);
            Value arguments = MatrixValues.concatenate(all.view(0, size), all.view(2 * size, inputs.length - 2 * size));
            return MatrixValues.minus(all.view(size, size), Value.of(f.apply(arguments.toReals())))
                    .toReals();
        };
        ButcherTableau tableau = ButcherTableau.suiting(tolerance);
        Explicit explicit = new Explicit(
                tableau,
                DormandPrince.compileStep(compiler, f, sensitivities, tableau, tolerance),
                sensitivities.areSeparate() ? null : DormandPrince.compileRetrace(compiler, f, sensitivities, tableau),
                expectStiff);
        return of(compiler, residual, sensitivities, explicit, times, tolerance);
    }

    /** Returns the solver of a system of index 1. The inputs of F are the state, its slope, the time and the parameters. */
    public static Ode algebraic(
            FormulaCompiler compiler,
            UnaryOperator<Real[]> residual,
            Sensitivities sensitivities,
            int times,
            Tolerance tolerance) {
        return of(compiler, residual, sensitivities, null, times, tolerance);
    }

    private static Ode of(
            FormulaCompiler compiler,
            UnaryOperator<Real[]> residual,
            Sensitivities sensitivities,
            @Nullable Explicit explicit,
            int times,
            Tolerance tolerance) {
        int size = sensitivities.size();
        int extended = sensitivities.extendedSize();
        int parameters = sensitivities.parameters();
        Operator extendedResidual =
                compiler.compile("extended residual", 2 * extended + 1 + parameters, extended, inputs -> {
                    Value all = Value.of(inputs);
                    return sensitivities
                            .extend(
                                    residual,
                                    List.of(all.view(0, extended), all.view(extended, extended)),
                                    inputs[2 * extended],
                                    all.view(2 * extended + 1, parameters))
                            .map(Real::detach)
                            .toReals();
                });
        return new Ode(
                sensitivities,
                compiler.compile("residual", 2 * size + 1 + parameters, size, residual),
                extendedResidual,
                explicit,
                times,
                tolerance);
    }

    @Override
    public int outputs() {
        return times * sensitivities.size();
    }

    /** Reckons with 60 explicit steps or 300 implicit ones of 30 evaluations, besides those that end at an output. */
    @Override
    public double cost(int inputs) {
        double steps = explicit == null
                ? (times + 300) * 30 * (extendedResidual.cost(inputs) + 30)
                : (times + 60) * (0.4 * explicit.step().cost(inputs) + 60);
        return sensitivities.areSeparate() ? steps : 2 * steps;
    }

    @Override
    public Workspace newWorkspace() {
        return new OdeIntegrator(this);
    }
}
