package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses the steps of an {@link Ode}, ending one at each time of output, and finds the gradient. */
final class OdeIntegrator implements Operator.Workspace {
    /** So many steps at the edge of stability are no accident (Hairer and Wanner 1996, section IV.2). */
    private static final int STIFF_STEPS = 15;

    /** Where the program expects stiffness, so many explicit steps are taken as its proof. */
    private static final int MANY_STEPS = 1_000;

    /** Beyond this many states, the dense matrices of implicit steps are out of reach. */
    private static final int MAX_IMPLICIT_SIZE = 1_000;

    private final Ode ode;
    private final Sensitivities sensitivities;
    private final Tolerance tolerance;
    private final int size;
    private final BoundFunction extendedResidual;
    private final @Nullable DormandPrince explicit;
    private @Nullable Radau implicit;

    /** For each step, what its stepper stores, its start and its length. It stays empty if no adjoint is needed. */
    private final StepTape tape = new StepTape();

    private final int[] tapeAtOutput;
    private final double[] state;
    private final double[] slope;
    private final double[] slopeAtStart;
    private final double[] slopeAtOutput;

    /** For each separate sensitivity, its values at all times of output. */
    private final double[] derivatives;

    private boolean switched;
    private int tapeAtSwitch;
    private int stiffSteps;
    private int steps;
    private double length;

    OdeIntegrator(Ode ode) {
        this.ode = ode;
        sensitivities = ode.sensitivities();
        tolerance = ode.tolerance();
        size = sensitivities.size();
        state = new double[sensitivities.extendedSize()];
        slope = new double[state.length];
        extendedResidual = new BoundFunction(ode.extendedResidual(), 2 * state.length + 1, sensitivities.parameters());
        Ode.Explicit compiled = ode.explicit();
        explicit = compiled == null ? null : new DormandPrince(compiled, sensitivities);
        tapeAtOutput = new int[ode.times()];
        slopeAtStart = new double[size];
        slopeAtOutput = new double[ode.outputs()];
        derivatives = new double[sensitivities.areSeparate() ? sensitivities.count() * ode.outputs() : 0];
    }

    @Override
    public void forward(double[] in, double[] out) {
        check(in);
        start(in);
        for (int k = 0; k < ode.times(); k++) {
            advance(in, in[size + k], in[size + k + 1]);
            tapeAtOutput[k] = tape.size();
            System.arraycopy(state, 0, out, k * size, size);
            System.arraycopy(slope, 0, slopeAtOutput, k * size, size);
            for (int to = k * size, from = size; to < derivatives.length; to += out.length, from += size) {
                System.arraycopy(state, from, derivatives, to, size);
            }
        }
    }

    private void check(double[] in) {
        for (int i = 0; i <= size + ode.times(); i++) {
            if (!Double.isFinite(in[i])) {
                throw new Rejection(
                        (i < size ? "the initial state" : "a time") + " is " + in[i] + ", but must be finite");
            }
            if (i > size && in[i] < in[i - 1]) {
                throw new Rejection("the time " + in[i] + " must not be less than the one before it, " + in[i - 1]);
            }
        }
    }

    private void start(double[] in) {
        extendedResidual.bind(in);
        tape.clear();
        switched = false;
        stiffSteps = 0;
        steps = 0;
        System.arraycopy(in, 0, state, 0, size);
        Arrays.fill(slope, 0);
        sensitivities.start(state, slope);
        if (explicit == null) {
            // The slopes of the sensitivities are not given. The error of calling them 0 shortens the first step.
            System.arraycopy(in, size + 1 + ode.times(), slope, 0, size);
            switchToImplicit(in);
        } else {
            explicit.bind(in);
            findSlope(in[size]);
            if (sensitivities.includesTime()) {
                sensitivities.start(state, slope);
                findSlope(in[size]);
            }
        }
        System.arraycopy(slope, 0, slopeAtStart, 0, size);
        length = firstLength(in[size + ode.times()] - in[size]);
    }

    /** At a slope of 0, the residual of y' = f is -f. */
    private void findSlope(double t) {
        System.arraycopy(state, 0, extendedResidual.in, 0, state.length);
        Arrays.fill(extendedResidual.in, state.length, 2 * state.length, 0);
        // Just after the start, since an input that is switched on by t > t0 would otherwise be a jump in the first
        // step.
        extendedResidual.in[2 * state.length] = Math.nextUp(t) + Double.MIN_NORMAL;
        extendedResidual.evaluate();
        for (int i = 0; i < slope.length; i++) {
            slope[i] = -extendedResidual.out[i];
        }
    }

    /** A step in which the state changes by about a hundredth (Hairer, Norsett and Wanner 1993, section II.4). */
    private double firstLength(double span) {
        double height = 1;
        double speed = 0;
        for (int i = 0; i < size; i++) {
            double allowed = tolerance.allowed(state[i]);
            height = Math.max(height, Math.abs(state[i]) / allowed);
            speed = Math.max(speed, Math.abs(slope[i]) / allowed);
        }
        return Math.min(0.01 * span, Math.max(1e-6 * span, 0.01 * height / speed));
    }

    private void advance(double[] in, double from, double to) {
        double t = from;
        int taken = 0;
        boolean rejected = false;
        while (t < to) {
            double rest = to - t;
            double h = rest <= 1.05 * length ? rest : Math.min(length, 0.5 * rest);
            if (!(t + h > t)) {
                throw new Rejection("the solution is singular or not finite near the time " + t
                        + (explicit == null
                                ? "; the start must satisfy the equations, and their index must be 1"
                                : ""));
            }
            Stepper stepper = stepper(switched);
            double error = stepper.attempt(t, h, state, slope);
            if (!(error <= 1)) {
                // An error that a shorter step did not mend comes from a jump in f, and is proportional to the length.
                double factor = rejected ? 0.5 / error : stepper.growth(error);
                length = h * (Double.isNaN(error) ? 0.25 : Math.max(rejected ? 0.01 : 0.1, factor));
                rejected = true;
                continue;
            }
            rejected = false;
            if (++taken > tolerance.maxSteps()) {
                throw new Rejection(
                        "the solver did not reach the time " + to + " in " + tolerance.maxSteps() + " steps");
            }
            if (!sensitivities.areSeparate()) {
                stepper.store(state, tape);
                tape.add(t);
                tape.add(h);
            }
            stepper.accept(state, slope);
            t = h == rest ? to : t + h;
            length = Math.min(h * stepper.growth(error), 10 * length);
            if (!switched && isStiff(in[size + ode.times()] - t)) {
                switchToImplicit(in);
            }
        }
    }

    private boolean isStiff(double rest) {
        steps++;
        stiffSteps += Objects.requireNonNull(explicit).wasStiff() ? 1 : 0;
        return (stiffSteps >= STIFF_STEPS
                        || (Objects.requireNonNull(ode.explicit()).expectStiff() && steps >= MANY_STEPS))
                && size <= MAX_IMPLICIT_SIZE
                && rest > affordableSteps() * length;
    }

    /** The explicit steps that cost as much as a solution by implicit ones, or half of those allowed if that is less. */
    private double affordableSteps() {
        double allowed = Math.min(tolerance.maxSteps(), StepTape.MAX_NUMBERS / (size + 2.0));
        return Math.min(200 + 20.0 * size * size, 0.5 * allowed);
    }

    private void switchToImplicit(double[] in) {
        if (implicit == null) {
            implicit = new Radau(ode, extendedResidual);
        }
        implicit.bind(in);
        switched = true;
        tapeAtSwitch = tape.size();
    }

    private Stepper stepper(boolean afterSwitch) {
        return Objects.requireNonNull(afterSwitch ? implicit : explicit);
    }

    @Override
    public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
        for (int k = 0; k < ode.times(); k++) {
            inAdjoint[size + 1 + k] += Simd.dot(outAdjoint, k * size, slopeAtOutput, k * size, size);
        }
        if (!sensitivities.areSeparate()) {
            retrace(outAdjoint, inAdjoint);
            return;
        }
        int beforeParameters = in.length - sensitivities.parameters() - size - 1;
        for (int k = 0; k < sensitivities.count(); k++) {
            int input = sensitivities.varied().get(k);
            inAdjoint[input <= size ? input : input + beforeParameters] +=
                    Simd.dot(outAdjoint, 0, derivatives, k * out.length, out.length);
        }
    }

    private void retrace(double[] outAdjoint, double[] inAdjoint) {
        double[] adjoint = state;
        Arrays.fill(adjoint, 0);
        int position = tape.size();
        for (int k = ode.times() - 1; k >= 0; k--) {
            Simd.axpy(1, outAdjoint, k * size, adjoint, 0, size);
            while (position > (k == 0 ? 0 : tapeAtOutput[k - 1])) {
                Stepper stepper = stepper(switched && position > tapeAtSwitch);
                int start = position - 2 - stepper.stored();
                stepper.pullBack(tape.get(position - 2), tape.get(position - 1), tape.numbers(), start, adjoint);
                position = start;
            }
        }
        Simd.axpy(1, adjoint, 0, inAdjoint, 0, size);
        inAdjoint[size] -= Simd.dot(adjoint, 0, slopeAtStart, 0, size);
        if (explicit != null) {
            explicit.collect(inAdjoint);
        }
        if (switched) {
            stepper(true).collect(inAdjoint);
        }
    }
}
