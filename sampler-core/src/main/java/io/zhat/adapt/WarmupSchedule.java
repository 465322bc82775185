package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.OptionalInt;

/**
 * Where the warm-up of a Hamiltonian kernel stands, and when it next refits the metric. Drift is the change of the mean
 * log density from one window to the next, in its standard deviations.
 *
 * @param length the number of transitions, if the user fixed it
 * @param settled whether the last drift was small, so that the chain seems to be in the typical set
 * @param age the transitions that count as experience; those of a chain that was still on its way do not
 * @param earlierMeanSteps the leapfrog steps per transition in the last window that ended
 */
record WarmupSchedule(
        OptionalInt length,
        Phase phase,
        boolean settled,
        int transitions,
        int age,
        Window window,
        double earlierMeanSteps) {
    /** Four draws give a first rough scale, which is worth far more than none. */
    private static final int SHORTEST_WINDOW = 4;
    /** The last window tunes the step size alone. At a quarter of what came before, it is a fifth of warm-up. */
    private static final double CLOSING_SHARE = 0.25;
    /** Stan's default length. A chain that has not settled by then is better shown to the diagnostics. */
    static final int MOST_TRANSITIONS = 1000;

    /** The age for a normal target, whose fit is exact: enough for the step size to converge. */
    private static final int LEAST_AGE = 35;
    /** The noise of a fit goes as misfit / draws, so the age grows in proportion to the misfit. */
    private static final double AGE_PER_MISFIT = 1500;
    /** Fifteen independent draws give a slow coordinate's scale to about a fifth. */
    private static final double AGE_PER_CORRELATION_TIME = 15;
    /** A misfit that remains at this age is the target's shape, which no metric removes. */
    private static final int AMPLE_AGE = 250;

    /** Early windows hold a few correlated draws, so in equilibrium their means differ by up to about this. */
    private static final double SETTLED_DRIFT = 1.5;
    /** Chance hardly gives a rise this large, so the earlier draws were from outside the typical set. */
    private static final double TRANSIENT_DRIFT = 4;

    enum Phase {
        /** Each window ends in a new metric. */
        FITTING,
        /** The metric stands, unless this window shows that the chain was still on its way. */
        CLOSING,
        /** The metric is final. A warm-up of fixed length goes on tuning the step size. */
        FROZEN
    }

    /** The current window: its planned length, and its transitions and leapfrog steps so far. */
    record Window(int length, int transitions, long steps) {
        double meanSteps() {
            return (double) steps / transitions;
        }
    }

    static WarmupSchedule start(OptionalInt length) {
        Phase first = length.orElse(1) == 0 ? Phase.FROZEN : Phase.FITTING;
        return new WarmupSchedule(length, first, false, 0, 0, new Window(SHORTEST_WINDOW, 0, 0), 0);
    }

    WarmupSchedule afterTransition(int leapfrogs) {
        Window longer = new Window(window.length, window.transitions + 1, window.steps + leapfrogs);
        return new WarmupSchedule(length, phase, settled, transitions + 1, age + 1, longer, earlierMeanSteps);
    }

    /** A window runs on to the last fit if it would otherwise leave less than half its length before it. */
    boolean windowIsFull() {
        return transitions >= lastFit()
                || (window.transitions >= window.length && transitions + window.length / 2 < lastFit());
    }

    /** Returns whether the closing window bears out the metric. The limits are loose, since a relapse is expensive. */
    boolean isConfirmedBy(double drift) {
        boolean steady = Math.abs(drift) < 2 * SETTLED_DRIFT && window.meanSteps() < 3 * earlierMeanSteps;
        return phase == Phase.CLOSING && (isExhausted() || steady);
    }

    WarmupSchedule frozen() {
        return new WarmupSchedule(length, Phase.FROZEN, settled, transitions, age, window, window.meanSteps());
    }

    /** Returns whether to forget the draws before this window. In the second half too few would remain. */
    boolean isTransient(double drift) {
        return drift > TRANSIENT_DRIFT && transitions < length.orElse(MOST_TRANSITIONS) / 2;
    }

    /** Plans the next window at half the age, so that windows grow by half each time. A NaN misfit is unknown. */
    WarmupSchedule afterFit(double drift, double misfit, double correlationTime) {
        boolean calm = Math.abs(drift) < SETTLED_DRIFT;
        int newAge = isTransient(drift) ? Math.min(age, window.transitions) : age;
        // In many dimensions one slow coordinate hardly shows in the misfit.
        double wantedAge = Math.max(LEAST_AGE + AGE_PER_MISFIT * misfit, AGE_PER_CORRELATION_TIME * correlationTime);
        boolean closes = isExhausted() || (length.isEmpty() && calm && (newAge >= wantedAge || newAge >= AMPLE_AGE));
        Phase next = transitions >= lastFit() ? Phase.FROZEN : closes ? Phase.CLOSING : Phase.FITTING;
        int planned = Math.max(SHORTEST_WINDOW, (int) (closes ? CLOSING_SHARE * transitions : 0.5 * newAge));
        return new WarmupSchedule(
                length, next, calm, transitions, newAge, new Window(planned, 0, 0), window.meanSteps());
    }

    boolean isOver() {
        return length.isPresent() ? transitions >= length.getAsInt() : phase == Phase.FROZEN;
    }

    /** A poor early metric makes long trajectories, and short ones teach as much: 32 steps, doubled every 30 transitions. */
    int depthLimit() {
        return phase == Phase.FITTING ? 5 + age / 30 : Integer.MAX_VALUE;
    }

    private boolean isExhausted() {
        return length.isEmpty() && transitions >= MOST_TRANSITIONS;
    }

    private int lastFit() {
        return length.isPresent() ? (int) (length.getAsInt() / (1 + CLOSING_SHARE)) : Integer.MAX_VALUE;
    }

    void write(StateWriter out) {
        out.writeBoolean(settled);
        out.writeBoolean(phase == Phase.CLOSING);
        out.writeInt(transitions);
        out.writeInt(age);
        out.writeInt(window.length);
        out.writeInt(window.transitions);
        out.writeLong(window.steps);
        out.writeDouble(earlierMeanSteps);
        out.writeBoolean(phase != Phase.FROZEN);
    }

    static WarmupSchedule read(OptionalInt length, StateReader in) {
        boolean settled = in.readBoolean();
        Phase unlessFrozen = in.readBoolean() ? Phase.CLOSING : Phase.FITTING;
        int transitions = in.readInt();
        int age = in.readInt();
        Window window = new Window(in.readInt(), in.readInt(), in.readLong());
        double meanSteps = in.readDouble();
        Phase phase = in.readBoolean() ? unlessFrozen : Phase.FROZEN;
        return new WarmupSchedule(length, phase, settled, transitions, age, window, meanSteps);
    }
}
