package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The warm-up of a Hamiltonian kernel. The metric is refitted after segments that grow by half each time, until it has
 * seen enough draws for how far the target is from normal. A closing segment settles the step size for that metric, and
 * ends warm-up unless it shows that the chain was still on its way.
 */
public final class Warmup {

    /** The mean acceptance for a normal target. It rises with the misfit, since the curvature then varies. */
    private static final double ACCEPTANCE = 0.8;

    private static final double CAREFUL_ACCEPTANCE = 0.9;
    private static final double ACCEPTANCE_PER_MISFIT = 0.4;

    /** Three such steps take a standard normal just over half way round its orbit, where NUTS stops. */
    private static final double LONGEST_WHITENED_STEP = 1.05;

    private static final int SHORTEST_SEGMENT = 4;
    private static final double CLOSING_SHARE = 0.25;
    private static final int FIRST_DEPTH = 5;
    private static final int TRANSITIONS_PER_DEPTH = 30;

    /** The age that a normal target needs; a misfit adds to it, up to the limit. */
    private static final int LEAST_AGE = 35;

    private static final double AGE_PER_MISFIT = 1500;
    private static final double AGE_PER_CORRELATION_TIME = 15;
    private static final int AMPLE_AGE = 250;
    private static final int MOST_TRANSITIONS = 1000;

    /** Changes of the log density between segments, in its standard deviations. */
    private static final double SETTLED_DRIFT = 1.5;

    private static final double CLIMBING_DRIFT = 4;

    private static final int MOST_STORED_VALUES = 2_000_000;
    private static final int FEWEST_STORED_DRAWS = 20;

    /** Trajectories are repeated to bring the autocorrelation time near this, as far as the steps allow. */
    private static final double CORRELATION_TIME = 2.5;

    private static final int MOST_REPEATS = 8;
    private static final double MOST_REPEATED_STEPS = 128;

    private final MetricKind kind;
    private final double stepCost;
    private final OptionalInt fixedLength;
    private final OptionalDouble fixedStep;
    private final OptionalDouble fixedAcceptance;
    private final DualAveraging steps;
    private @Nullable Window window;
    private Metric metric;
    private double stepSize;
    private int repeats = 1;
    private boolean settled;
    private boolean closing;
    private int transitions;
    /** The transitions that count as experience: it is cut back while the chain is still climbing. */
    private int age;

    private int segmentLength = SHORTEST_SEGMENT;
    private int segmentTransitions;
    private long segmentSteps;
    private double earlierMeanSteps;

    /** Prepares a warm-up. What is absent is chosen automatically. */
    public Warmup(
            int dimension,
            double gradientCost,
            MetricKind kind,
            OptionalInt length,
            OptionalDouble acceptance,
            OptionalDouble step) {
        this.kind = kind;
        stepCost = gradientCost + 2.0 * dimension + 30;
        fixedLength = length;
        fixedStep = step;
        fixedAcceptance = acceptance;
        metric = Metric.identity(dimension);
        stepSize = step.orElse(0.5 / Math.sqrt(Math.sqrt(dimension)));
        double longest = kind == MetricKind.UNIT ? Double.MAX_VALUE : LONGEST_WHITENED_STEP;
        steps = new DualAveraging(acceptance.orElse(ACCEPTANCE), stepSize, longest);
        steps.search(stepSize);
        window = length.orElse(1) == 0 ? null : new Window(dimension, storedDraws(dimension, kind));
    }

    private static int storedDraws(int dimension, MetricKind kind) {
        int room = Math.min(MOST_TRANSITIONS, MOST_STORED_VALUES / dimension);
        return switch (kind) {
            case UNIT -> 0;
            case AUTO, DIAGONAL -> room < FEWEST_STORED_DRAWS ? 0 : room;
            case LOW_RANK, DENSE -> Math.max(room, FEWEST_STORED_DRAWS);
        };
    }

    /** Sets the scales to use until the first fit. */
    public void suggest(double[] scales) {
        if (kind != MetricKind.UNIT) {
            metric = Metric.diagonal(scales);
        }
    }

    public Metric metric() {
        return metric;
    }

    public double stepSize() {
        return stepSize;
    }

    /** Returns whether the chain seems to have reached the typical set, or warm-up has stopped looking. */
    public boolean isSettled() {
        return settled || window == null;
    }

    /** Returns the target's curvature in whitened coordinates, or 0 where nothing says that it is about 1. */
    public double curvature() {
        return settled && kind != MetricKind.UNIT && fixedStep.isEmpty() ? 1 : 0;
    }

    /** Returns how deep a tree may grow. A poor early metric makes long trajectories, and short ones teach as much. */
    public int depthLimit() {
        return window == null || closing ? Integer.MAX_VALUE : FIRST_DEPTH + age / TRANSITIONS_PER_DEPTH;
    }

    /** Returns how many trajectories should make one transition: more than one where they are short and mix slowly. */
    public int repeats() {
        return repeats;
    }

    /** Learns from a transition, and returns whether warm-up is over. */
    public boolean update(double[] point, double[] gradient, double logDensity, double acceptance, int leapfrogs) {
        transitions++;
        age++;
        segmentTransitions++;
        segmentSteps += leapfrogs;
        steps.update(acceptance);
        if (window != null) {
            window.add(point, gradient, logDensity);
            // No short segment is left over before the last fit.
            if (transitions >= lastFit()
                    || (segmentTransitions >= segmentLength && transitions + segmentLength / 2 < lastFit())) {
                endSegment(window);
            }
        }
        boolean over = fixedLength.isPresent() ? transitions >= fixedLength.getAsInt() : window == null;
        stepSize = fixedStep.orElse(over ? steps.average() : steps.current());
        return over;
    }

    /** Returns the transition of the last fit, if the length is fixed. */
    private int lastFit() {
        return fixedLength.isPresent() ? (int) (fixedLength.getAsInt() / (1 + CLOSING_SHARE)) : Integer.MAX_VALUE;
    }

    private void endSegment(Window recent) {
        double drift = recent.drift();
        double meanSteps = (double) segmentSteps / segmentTransitions;
        boolean exhausted = fixedLength.isEmpty() && transitions >= MOST_TRANSITIONS;
        if (closing && (exhausted || (Math.abs(drift) < 2 * SETTLED_DRIFT && meanSteps < 3 * earlierMeanSteps))) {
            close(recent, meanSteps);
            return;
        }
        settled = Math.abs(drift) < SETTLED_DRIFT;
        if (drift > CLIMBING_DRIFT && transitions < fixedLength.orElse(MOST_TRANSITIONS) / 2) {
            recent.forgetOlder();
            age = Math.min(age, segmentTransitions);
        }
        double misfit = refit(recent);
        if (fixedAcceptance.isEmpty() && settled && Double.isFinite(misfit)) {
            steps.aimAt(Math.min(ACCEPTANCE + ACCEPTANCE_PER_MISFIT * misfit, CAREFUL_ACCEPTANCE));
        }
        // In many dimensions one slow coordinate hardly shows in the misfit.
        double wantedAge =
                Math.max(LEAST_AGE + AGE_PER_MISFIT * misfit, AGE_PER_CORRELATION_TIME * recent.correlationTime());
        double neededAge = wantedAge < AMPLE_AGE ? wantedAge : AMPLE_AGE;
        closing = exhausted || (fixedLength.isEmpty() && settled && age >= neededAge);
        if (transitions >= lastFit()) {
            close(recent, meanSteps);
        } else {
            recent.beginSegment();
        }
        if (isSettled() || closing) {
            steps.restart(steps.average());
        } else {
            steps.search(steps.average());
        }
        segmentLength = Math.max(SHORTEST_SEGMENT, (int) (closing ? CLOSING_SHARE * transitions : 0.5 * age));
        segmentTransitions = 0;
        segmentSteps = 0;
        earlierMeanSteps = meanSteps;
    }

    /** Returns the misfit of the new metric, or NaN if that is not known. */
    private double refit(Window recent) {
        if (kind == MetricKind.UNIT) {
            return Double.NaN;
        }
        // A fit may cost about as much as the transitions that it learns from, or far more if its form was asked for.
        double budget = kind == MetricKind.AUTO ? 2e6 + segmentSteps * stepCost : 1e10;
        MetricFit.Result fit = MetricFit.of(recent, metric, kind, stepCost, budget);
        metric = fit.metric();
        return fit.misfit();
    }

    private void close(Window recent, double meanSteps) {
        double wanted = Math.min(recent.correlationTime() / CORRELATION_TIME, MOST_REPEATED_STEPS / meanSteps);
        repeats = fixedStep.isPresent() ? 1 : Math.max(1, Math.min(MOST_REPEATS, (int) wanted));
        window = null;
    }

    public void save(StateWriter out) {
        metric.write(out);
        steps.save(out);
        out.writeDouble(stepSize);
        out.writeInt(repeats);
        out.writeBoolean(settled);
        out.writeBoolean(closing);
        out.writeInt(transitions);
        out.writeInt(age);
        out.writeInt(segmentLength);
        out.writeInt(segmentTransitions);
        out.writeLong(segmentSteps);
        out.writeDouble(earlierMeanSteps);
        out.writeBoolean(window != null);
        if (window != null) {
            window.save(out);
        }
    }

    /** Reads what {@link #save} wrote, into a new warm-up with the same arguments. */
    public void restore(StateReader in) {
        metric = Metric.read(in);
        steps.restore(in);
        stepSize = in.readDouble();
        repeats = in.readInt();
        settled = in.readBoolean();
        closing = in.readBoolean();
        transitions = in.readInt();
        age = in.readInt();
        segmentLength = in.readInt();
        segmentTransitions = in.readInt();
        segmentSteps = in.readLong();
        earlierMeanSteps = in.readDouble();
        if (in.readBoolean()) {
            Objects.requireNonNull(window).restore(in);
        } else {
            window = null;
        }
    }
}
