package io.zhat.stan.solver;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Explicit steps by a pair of Dormand and Prince. A whole step is one formula, so the compiler merges the stages. */
final class DormandPrince implements Stepper {
    /**
     * From the extended state, its slope, the time, the length and the parameters to the extended state, its slope, the
     * error and the stiffness.
     */
    private final BoundFunction step;

    /** From the state, the time, the length and the parameters to the state. */
    private final @Nullable BoundFunction retrace;

    private final int size;
    private final int extended;
    private final double exponent;

    DormandPrince(Ode.Explicit compiled, Sensitivities sensitivities) {
        exponent = -1.0 / compiled.tableau().order;
        size = sensitivities.size();
        extended = sensitivities.extendedSize();
        step = new BoundFunction(compiled.step(), 2 * extended + 2, sensitivities.parameters());
        Operator plain = compiled.retrace();
        retrace = plain == null ? null : new BoundFunction(plain, size + 2, sensitivities.parameters());
    }

    /** Compiles a step for f, whose inputs are the state, the time and the parameters. */
    static Operator compileStep(
            FormulaCompiler compiler,
            UnaryOperator<Real[]> f,
            Sensitivities sensitivities,
            ButcherTableau tableau,
            Tolerance tolerance) {
        int size = sensitivities.size();
        int extended = sensitivities.extendedSize();
        int parameters = sensitivities.parameters();
        int last = tableau.stages() - 1;
        return compiler.compile("step", 2 * extended + 2 + parameters, 2 * extended + 2, inputs -> {
            Value all = Value.of(inputs);
            Real h = inputs[2 * extended + 1];
            Value[] states = new Value[last + 1];
            Value[] slopes = new Value[last + 1];
            states[0] = all.view(0, extended);
            slopes[0] = all.view(extended, extended);
            for (int stage = 1; stage <= last; stage++) {
                states[stage] = tableau.state(stage, states[0], h, slopes);
                slopes[stage] = sensitivities.extend(
                        f,
                        List.of(states[stage]),
                        tableau.time(stage, inputs[2 * extended], h),
                        all.view(2 * extended + 2, parameters));
            }
            Value allowed = MatrixValues.combine(
                    states[0],
                    states[last],
                    (a, b) -> tolerance.allowed(a.abs().plus(b.abs()).times(0.5)));
            Real error = tableau.error(slopes, errors -> largest(errors, allowed, size));
            // The last two stages share a time, and so give the largest rate (Hairer and Wanner 1996, section IV.2).
            Real rise = Reductions.sumOfSquares(MatrixValues.minus(slopes[last], slopes[last - 1]));
            Real run = Reductions.sumOfSquares(MatrixValues.minus(states[last], states[last - 1]));
            Real stiff = rise.times(h.square()).greaterThan(run.times(tableau.stableStep * tableau.stableStep));
            return MatrixValues.concatenate(states[last], slopes[last], Value.of(error.times(h)), Value.of(stiff))
                    .map(Real::detach)
                    .toReals();
        });
    }

    /**
     * Returns about the largest error in tolerances, as a 4-norm, which needs no comparisons. Derivatives that are NaN
     * spoil the gradient, but need not spoil the value.
     */
    private static Real largest(Value errors, Value allowed, int size) {
        Value powers = MatrixValues.combine(
                errors, allowed, (error, limit) -> error.over(limit).square().square());
        Real ofDerivatives = Reductions.sum(powers.view(size, powers.size() - size));
        return Reductions.sum(powers.view(0, size))
                .plus(Real.select(ofDerivatives.atLeast(0), ofDerivatives, Real.ZERO))
                .sqrt()
                .sqrt();
    }

    /** Compiles the step whose adjoint gives the gradient. */
    static Operator compileRetrace(
            FormulaCompiler compiler, UnaryOperator<Real[]> f, Sensitivities sensitivities, ButcherTableau tableau) {
        int size = sensitivities.size();
        int parameters = sensitivities.parameters();
        return compiler.compile("retrace", size + 2 + parameters, size, inputs -> {
            Value all = Value.of(inputs);
            Real h = inputs[size + 1].detach();
            Value[] slopes = new Value[tableau.stages() - 1];
            Value state = all.view(0, size);
            for (int stage = 0; stage < slopes.length; stage++) {
                Value time = Value.of(tableau.time(stage, inputs[size], h).detach());
                slopes[stage] = Value.of(f.apply(MatrixValues.concatenate(state, time, all.view(size + 2, parameters))
                        .toReals()));
                state = tableau.state(stage + 1, all.view(0, size), h, slopes);
            }
            return state.toReals();
        });
    }

    /** Takes the parameters from the end of the solver's inputs. */
    void bind(double[] inputs) {
        step.bind(inputs);
        if (retrace != null) {
            retrace.bind(inputs);
        }
    }

    @Override
    public double attempt(double t, double h, double[] y, double[] slope) {
        System.arraycopy(y, 0, step.in, 0, extended);
        System.arraycopy(slope, 0, step.in, extended, extended);
        step.in[2 * extended] = t;
        step.in[2 * extended + 1] = h;
        step.evaluate();
        return step.out[2 * extended];
    }

    /** Returns whether stability limited the last step. */
    boolean wasStiff() {
        return step.out[2 * extended + 1] != 0;
    }

    @Override
    public void store(double[] y, StepTape tape) {
        tape.add(y, size);
    }

    @Override
    public int stored() {
        return size;
    }

    @Override
    public void accept(double[] y, double[] slope) {
        System.arraycopy(step.out, 0, y, 0, extended);
        System.arraycopy(step.out, extended, slope, 0, extended);
    }

    @Override
    public double growth(double error) {
        return 0.9 * PortableMath.exp(exponent * PortableMath.log(error));
    }

    @Override
    public void pullBack(double t, double h, double[] tape, int start, double[] adjoint) {
        BoundFunction plain = Objects.requireNonNull(retrace);
        System.arraycopy(tape, start, plain.in, 0, size);
        plain.in[size] = t;
        plain.in[size + 1] = h;
        plain.evaluate();
        System.arraycopy(adjoint, 0, plain.weights, 0, size);
        plain.pullBack();
        System.arraycopy(plain.adjoint, 0, adjoint, 0, size);
    }

    @Override
    public void collect(double[] inputAdjoint) {
        Objects.requireNonNull(retrace).collect(inputAdjoint);
    }
}
