package io.zhat.surrogate;

import io.zhat.adapt.Tuning;
import io.zhat.importance.LogSpace;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Kernel;
import io.zhat.mcmc.Method;
import io.zhat.mcmc.Position;
import io.zhat.mcmc.Target;
import io.zhat.mcmc.Transition;
import io.zhat.random.RandomStream;
import io.zhat.rows.Lockstep;
import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves by a reversible kernel of the surrogate, and accepts each move with the ratio of the exact density to the
 * surrogate's, so that the chain's target is exact (Liu 2001, section 9.4.3; Christen and Fox 2005). A draw then costs
 * one value on all rows, and no gradient. Warm-up sees the surrogate alone.
 *
 * <p>Nearly every move is accepted, so several are made ahead and judged in one pass. Those after a rejection are
 * dropped, which leaves the law of the chain as it was (Brockwell 2006).
 */
public final class SurrogateTransitions implements Kernel {
    /** Exact steps at the end of warm-up. With the widest spread allowed, nearly every chain accepts one of them. */
    private static final int BURN_IN = 16;

    /** Moves are made so far ahead that this many of them are expected to be rejected, up to a limit. */
    private static final double REJECTIONS_AHEAD = 0.25;

    private static final int MOST_AHEAD = 16;

    /** A state of the chain, with the surrogate's log density and gradient, and the step that led there. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record State(double[] point, double[] gradient, double logDensity, double logRatio, double[] report) {
        static State of(Position position, Transition step) {
            double[] report = {
                step.acceptance(),
                step.stepSize(),
                step.depth(),
                step.leapfrogs(),
                step.divergent() ? 1 : 0,
                step.energy()
            };
            return new State(position.point().clone(), position.gradient().clone(), position.logDensity(), 0, report);
        }

        static State read(StateReader in) {
            return new State(in.readDoubles(), in.readDoubles(), in.readDouble(), in.readDouble(), in.readDoubles());
        }

        void write(StateWriter out) {
            out.writeDoubles(point);
            out.writeDoubles(gradient);
            out.writeDouble(logDensity);
            out.writeDouble(logRatio);
            out.writeDoubles(report);
        }

        State withLogRatio(double ratio) {
            return new State(point, gradient, logDensity, ratio, report);
        }

        void copyTo(Position position, double reported) {
            position.moveTo(point, reported);
            System.arraycopy(gradient, 0, position.gradient(), 0, gradient.length);
        }
    }

    private final Kernel inner;
    private final Correction correction;
    private final Lockstep lockstep;
    private final int ahead;
    private final Position scout;

    /** The present state and then the moves made ahead; empty during warm-up. */
    private final List<State> states = new ArrayList<>();

    private SurrogateTransitions(Kernel inner, Surrogate surrogate, Lockstep lockstep) {
        this.inner = inner;
        this.lockstep = lockstep;
        correction = new Correction(surrogate.model());
        scout = new Position(surrogate.model().dimension());
        // Of independent moves a share of about spread / sqrt(pi) is rejected.
        ahead = (int) Math.max(1, Math.min(MOST_AHEAD, REJECTIONS_AHEAD * Math.sqrt(Math.PI) / surrogate.spread()));
    }

    /** Returns whether a method's steps are reversible, which a sweep over coordinates is not. */
    public static boolean suits(Method method) {
        return method == Method.NUTS || method == Method.HMC || method == Method.MH;
    }

    /** Returns the kernel of chains whose model is the surrogate's, and that run on {@code lockstep}. */
    public static Kernel.Factory of(Method method, Surrogate surrogate, Lockstep lockstep) {
        return new Factory(method, surrogate, lockstep);
    }

    private record Factory(Method method, Surrogate surrogate, Lockstep lockstep) implements Kernel.Factory {
        @Override
        public Kernel create(Target target, ChainSettings settings) {
            return new SurrogateTransitions(method.create(target, settings), surrogate, lockstep);
        }

        @Override
        public boolean usesGradient() {
            return method.usesGradient();
        }
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        if (states.isEmpty()) {
            states.addAll(judged(List.of(State.of(position, report))));
            for (int i = 0; i < BURN_IN; i++) {
                advance(random, report);
            }
        }
        advance(random, report);
        State now = states.get(0);
        now.copyTo(position, now.logDensity() + now.logRatio());
    }

    private void advance(RandomStream random, Transition report) {
        if (states.size() == 1) {
            lookAhead(random);
        }
        State now = states.get(0);
        State next = states.get(1);
        double probability =
                next.logRatio() == LogSpace.ZERO ? 0 : Math.min(1, PortableMath.exp(next.logRatio() - now.logRatio()));
        boolean accepted = random.nextDouble() < probability;
        if (accepted) {
            states.remove(0);
        } else {
            states.subList(1, states.size()).clear();
        }
        double[] step = next.report();
        State kept = accepted ? next : now;
        report.setAcceptance(step[0] * probability);
        report.setStepSize(step[1]);
        // The energy keeps the kinetic part of the step, and takes the exact potential of the state that is kept.
        double energy = step[5] + next.logDensity() - kept.logDensity() - kept.logRatio();
        report.setTrajectory((int) step[2], (int) step[3], step[4] != 0, energy);
    }

    private void lookAhead(RandomStream random) {
        states.get(0).copyTo(scout, states.get(0).logDensity());
        List<State> moves = new ArrayList<>();
        for (int i = 0; i < ahead; i++) {
            Transition step = new Transition();
            inner.step(scout, random, step);
            moves.add(State.of(scout, step));
        }
        states.addAll(judged(moves));
    }

    private List<State> judged(List<State> moves) {
        double[] ratios =
                correction.logRatios(moves.stream().map(State::point).toArray(double[][]::new), lockstep::sums);
        return IntStream.range(0, ratios.length)
                .mapToObj(i -> moves.get(i).withLogRatio(ratios[i]))
                .toList();
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        return inner.warmUp(iteration, position, random, report);
    }

    @Override
    public void tune(Tuning tuning) {
        inner.tune(tuning);
    }

    @Override
    public void suggestScales(double[] scales) {
        inner.suggestScales(scales);
    }

    @Override
    public double stepSize() {
        return inner.stepSize();
    }

    @Override
    public double[] inverseMetric() {
        return inner.inverseMetric();
    }

    @Override
    public void save(StateWriter out) {
        inner.save(out);
        out.writeList(states, state -> state.write(out));
    }

    @Override
    public void restore(StateReader in) {
        inner.restore(in);
        states.addAll(in.readList(() -> State.read(in)));
    }
}
