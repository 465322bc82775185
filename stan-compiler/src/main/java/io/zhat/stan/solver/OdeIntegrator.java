package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Chooses the steps of an {@link Ode}, ending one at each time of output, and retraces them for the gradient. */
final class OdeIntegrator implements Operator.Workspace {
    private static final int STIFF_STEPS = 15;
    private static final int MANY_STEPS = 1_000;

    /** Beyond this many states, the dense matrices of implicit steps are out of reach. */
    private static final int MAX_IMPLICIT_SIZE = 1_000;

    private final Ode ode;
    private final Tolerance tolerance;
    private final int size;
    private final BoundFunction f;
    private final BoundFunction step;
    private final DormandPrince explicit;
    private @Nullable Radau implicit;

    /** For each step, what its stepper stores, its start and its length. */
    private final Trail trail = new Trail();

    private final int[] trailAtOutput;
    private final double[] state;
    private final double[] slope;
    private final double[] slopeAtStart;
    private final double[] slopeAtOutput;
    private int trailAtSwitch;
    private int stiffSteps;
    private int steps;
    private double length;

    OdeIntegrator(Ode ode) {
        this.ode = ode;
        tolerance = ode.tolerance();
        size = ode.f().outputs();
        f = new BoundFunction(ode.f(), size + 1, ode.parameters());
        step = new BoundFunction(ode.step(), size + 2, ode.parameters());
        explicit = new DormandPrince(step, size);
        trailAtOutput = new int[ode.times()];
        state = new double[size];
        slope = new double[size];
        slopeAtStart = new double[size];
        slopeAtOutput = new double[ode.outputs()];
    }

    @Override
    public void forward(double[] in, double[] out) {
        check(in);
        f.bind(in);
        step.bind(in);
        System.arraycopy(in, 0, f.in, 0, size + 1);
        f.evaluate();
        System.arraycopy(in, 0, state, 0, size);
        System.arraycopy(f.out, 0, slope, 0, size);
        System.arraycopy(f.out, 0, slopeAtStart, 0, size);
        trail.clear();
        trailAtSwitch = Integer.MAX_VALUE;
        stiffSteps = 0;
        steps = 0;
        double last = in[size + ode.times()];
        length = firstLength(last - in[size]);
        for (int k = 0; k < ode.times(); k++) {
            advance(in[size + k], in[size + k + 1], last);
            trailAtOutput[k] = trail.size();
            System.arraycopy(state, 0, out, k * size, size);
            System.arraycopy(slope, 0, slopeAtOutput, k * size, size);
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

    private void advance(double from, double to, double last) {
        double t = from;
        int taken = 0;
        while (t < to) {
            double rest = to - t;
            double h = rest <= 1.05 * length ? rest : Math.min(length, 0.5 * rest);
            if (!(t + h > t)) {
                throw new Rejection("the solution is singular or not finite near the time " + t);
            }
            Stepper stepper = stepperFrom(trail.size());
            double error = stepper.attempt(t, h, state, slope);
            if (!(error <= 1)) {
                length = h * (Double.isNaN(error) ? 0.25 : Math.max(0.1, stepper.growth(error)));
                continue;
            }
            if (++taken > tolerance.maxSteps()) {
                throw new Rejection(
                        "the solver did not reach the time " + to + " in " + tolerance.maxSteps() + " steps");
            }
            stepper.accept(state, slope, trail);
            trail.add(t);
            trail.add(h);
            t = h == rest ? to : t + h;
            length = Math.min(h * stepper.growth(error), 6 * length);
            if (trail.size() < trailAtSwitch && isStiff(last - t)) {
                trailAtSwitch = trail.size();
            }
        }
    }

    private boolean isStiff(double rest) {
        steps++;
        stiffSteps += explicit.wasStiff() ? 1 : 0;
        return (stiffSteps >= STIFF_STEPS || (ode.expectStiff() && steps >= MANY_STEPS))
                && size <= MAX_IMPLICIT_SIZE
                && rest > affordableSteps() * length;
    }

    /** The explicit steps that cost as much as a solution by implicit ones, or half of those allowed if that is less. */
    private double affordableSteps() {
        double allowed = Math.min(tolerance.maxSteps(), Trail.MAX_NUMBERS / (size + 2.0));
        return Math.min(200 + 20.0 * size * size, 0.5 * allowed);
    }

    private Stepper stepperFrom(int position) {
        if (position < trailAtSwitch) {
            return explicit;
        }
        if (implicit == null) {
            implicit = new Radau(f, tolerance);
        }
        return implicit;
    }

    @Override
    public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
        double[] adjoint = state;
        Arrays.fill(adjoint, 0);
        f.clear();
        step.clear();
        int position = trail.size();
        for (int k = ode.times() - 1; k >= 0; k--) {
            Simd.axpy(1, outAdjoint, k * size, adjoint, 0, size);
            inAdjoint[size + 1 + k] += Simd.dot(outAdjoint, k * size, slopeAtOutput, k * size, size);
            while (position > (k == 0 ? 0 : trailAtOutput[k - 1])) {
                Stepper stepper = stepperFrom(position - 1);
                int start = position - 2 - stepper.stored();
                stepper.pullBack(trail.get(position - 2), trail.get(position - 1), trail.numbers(), start, adjoint);
                position = start;
            }
        }
        Simd.axpy(1, adjoint, 0, inAdjoint, 0, size);
        inAdjoint[size] -= Simd.dot(adjoint, slopeAtStart);
        f.collect(inAdjoint);
        step.collect(inAdjoint);
    }
}
