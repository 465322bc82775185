package io.zhat.adapt;

import io.zhat.adapt.WarmupSchedule.Phase;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The warm-up of a Hamiltonian kernel: dual averaging of the step size, and a new metric when the schedule says. */
public final class WindowAdaptation implements Warmup {
    /** Stan's target. It suits a normal distribution, whose curvature is the same everywhere. */
    private static final double ACCEPTANCE = 0.8;
    /** The target rises with the misfit, since the curvature then varies, and reaches its top at a misfit of a quarter. */
    private static final double ACCEPTANCE_PER_MISFIT = 0.4;
    /** Above this, splitting the few bad steps is cheaper than shortening all. */
    private static final double HIGHEST_ACCEPTANCE = 0.9;
    /** Three such steps take a standard normal just over half way round its orbit, where NUTS stops. */
    private static final double LONGEST_WHITENED_STEP = 1.05;
    /** A map's small misfit holds only where the chain has been, so it gets the longest warm-up and the shortest steps. */
    private static final double MISFIT_OF_A_MAP = 0.25;

    private final int dimension;
    private final MetricKind kind;
    private final double stepCost;
    private final OptionalDouble fixedStep;
    private final OptionalDouble fixedAcceptance;
    private final DualAveraging steps;
    private WarmupSchedule schedule;
    private RecentDraws recent;
    private Geometry geometry;
    private double stepSize;
    private int repeats = 1;

    /** Prepares a warm-up. What is absent is chosen automatically. */
    public WindowAdaptation(
            int dimension,
            double gradientCost,
            MetricKind kind,
            OptionalInt length,
            OptionalDouble acceptance,
            OptionalDouble step) {
        this.dimension = dimension;
        this.kind = kind;
        // The nanoseconds of a leapfrog step: its gradient, its passes over the vectors, and its calls.
        stepCost = gradientCost + 2.0 * dimension + 30;
        fixedStep = step;
        fixedAcceptance = acceptance;
        geometry = Geometry.linear(Metric.identity(dimension), Double.NaN);
        // The best step goes as d^(-1/4) (Beskos et al. 2013).
        stepSize = step.orElse(0.5 / Math.sqrt(Math.sqrt(dimension)));
        double longest = kind == MetricKind.UNIT ? Double.MAX_VALUE : LONGEST_WHITENED_STEP;
        steps = new DualAveraging(acceptance.orElse(ACCEPTANCE), stepSize, longest);
        steps.search(stepSize);
        schedule = WarmupSchedule.start(length);
        recent = new RecentDraws(dimension, kind);
    }

    /** Until the chain has settled, nothing says that the curvature is near 1, and large errors are no funnel's. */
    @Override
    public Tuning tuning() {
        boolean whitened = fixedStep.isEmpty() && schedule.settled() && kind != MetricKind.UNIT;
        boolean splits = fixedStep.isEmpty() && (schedule.settled() || schedule.phase() == Phase.FROZEN);
        return new Tuning(
                geometry.map(),
                geometry.metric(),
                stepSize,
                whitened ? 1 : 0,
                splits,
                schedule.depthLimit(),
                schedule.isOver() ? repeats : 1,
                whitened && schedule.isOver() && repeats == 1 && geometry.isNearlyNormal());
    }

    @Override
    public double[] variances() {
        return geometry.variances().clone();
    }

    @Override
    public void suggest(double[] scales) {
        if (kind != MetricKind.UNIT) {
            geometry = Geometry.linear(Metric.diagonal(scales), Double.NaN);
        }
    }

    @Override
    public boolean update(
            int index, double[] point, double[] gradient, double logDensity, double acceptance, int leapfrogs) {
        schedule = schedule.afterTransition(leapfrogs);
        steps.update(acceptance);
        if (schedule.phase() != Phase.FROZEN) {
            recent.add(point, gradient, logDensity);
            if (schedule.windowIsFull()) {
                endWindow(recent.drift());
            }
        }
        stepSize = fixedStep.orElse(schedule.isOver() ? steps.average() : steps.current());
        return schedule.isOver();
    }

    private void endWindow(double drift) {
        if (schedule.isConfirmedBy(drift)) {
            schedule = schedule.frozen();
        } else {
            refit(drift);
        }
        if (schedule.phase() == Phase.FROZEN) {
            repeats = fixedStep.isPresent() ? 1 : repeats(recent.correlationTime(), schedule.earlierMeanSteps());
            recent = new RecentDraws(dimension, kind);
        } else {
            recent.beginWindow();
        }
    }

    private void refit(double drift) {
        if (schedule.isTransient(drift)) {
            recent.forgetOlder();
        }
        boolean wasLinear = geometry.map().isIdentity();
        if (kind != MetricKind.UNIT) {
            // A fit may take 2 ms more than the window that it learns from, or 10 s if the user asked for its form.
            double budget = kind == MetricKind.AUTO ? 2e6 + schedule.window().steps() * stepCost : 1e10;
            geometry = geometry.refitted(recent, kind, stepCost, budget);
        }
        double misfit = geometry.map().isIdentity() ? geometry.misfit() : Math.max(geometry.misfit(), MISFIT_OF_A_MAP);
        schedule = schedule.afterFit(drift, misfit, recent.correlationTime());
        if (fixedAcceptance.isEmpty() && schedule.settled() && Double.isFinite(misfit)) {
            steps.aimAt(Math.min(ACCEPTANCE + ACCEPTANCE_PER_MISFIT * misfit, HIGHEST_ACCEPTANCE));
        }
        // Taking up a map or dropping it changes the best step as much as a first metric does.
        if ((schedule.settled() && wasLinear == geometry.map().isIdentity()) || schedule.phase() != Phase.FITTING) {
            steps.restart(steps.average());
        } else {
            steps.search(steps.average());
        }
    }

    /**
     * At an autocorrelation time of 2.5, the default 4,000 draws are worth 1,600, well above what the diagnostics ask.
     * Repeats aim at that, but make a run at most 8 times as long, and add nothing to a transition of 128 steps.
     */
    private static int repeats(double correlationTime, double meanSteps) {
        return Math.max(1, Math.min(8, (int) Math.min(correlationTime / 2.5, 128 / meanSteps)));
    }

    @Override
    public void save(StateWriter out) {
        geometry.write(out);
        steps.save(out);
        out.writeDouble(stepSize);
        out.writeInt(repeats);
        schedule.write(out);
        if (schedule.phase() != Phase.FROZEN) {
            recent.save(out);
        }
    }

    @Override
    public void restore(StateReader in) {
        geometry = Geometry.read(in);
        steps.restore(in);
        stepSize = in.readDouble();
        repeats = in.readInt();
        schedule = WarmupSchedule.read(schedule.length(), in);
        if (schedule.phase() != Phase.FROZEN) {
            recent.restore(in);
        }
    }
}
