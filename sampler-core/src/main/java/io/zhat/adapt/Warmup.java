package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The warm-up of a Hamiltonian kernel. The metric is refitted at moments that grow apart by half each time, until it has
 * seen enough draws for how far the target is from normal. A last stretch settles the step size for the final metric.
 */
public final class Warmup {
    static double p(String name, double value) {
        return Double.parseDouble(System.getProperty(name, "" + value));
    }

    private static final double ACCEPTANCE = p("delta", 0.8);
    /** Three such steps take a standard normal just over half way round its orbit, where NUTS stops. */
    private static final double LONGEST_WHITENED_STEP = p("cap", 1.05);

    private static final double KAPPA = p("kappa", 1);
    private static final int FIRST_FIT = 4;
    private static final int EARLY = (int) p("early", 20);
    private static final int EARLY_DEPTH = (int) p("earlydepth", 5);
    private static final int FEWEST_FITTED = (int) p("fewest", 35);
    private static final int MOST_FITTED_WHEN_SETTLED = (int) p("most", 250);
    private static final double PER_MISFIT = p("per", 1500);
    private static final int MOST_FITTED = 1000;
    private static final double CLOSING_SHARE = p("closing", 0.25);
    private static final int MOST_STORED_VALUES = 2_000_000;
    private static final int MOST_STORED_DRAWS = 1000;
    private static final int FEWEST_STORED_DRAWS = 20;

    private final int dimension;
    private final MetricKind kind;
    private final double stepCost;
    private final OptionalInt fixedLength;
    private final OptionalDouble fixedStep;
    private final DualAveraging steps;
    private @Nullable Window window;
    private Metric metric;
    private double stepSize;
    private boolean settled;
    private int iterations;
    private int lastFit;
    private int nextFit = FIRST_FIT;
    private long leapfrogsSinceFit;
    private int end;

    /** Prepares a warm-up. What is absent is chosen automatically. */
    public Warmup(
            int dimension,
            double gradientCost,
            MetricKind kind,
            OptionalInt length,
            OptionalDouble acceptance,
            OptionalDouble step) {
        this.dimension = dimension;
        this.kind = kind;
        stepCost = gradientCost + 2.0 * dimension + 30;
        fixedLength = length;
        fixedStep = step;
        end = length.orElse(Integer.MAX_VALUE);
        metric = Metric.identity(dimension);
        stepSize = step.orElse(firstStep());
        double longest = kind == MetricKind.UNIT ? Double.MAX_VALUE : LONGEST_WHITENED_STEP;
        steps = new DualAveraging(acceptance.orElse(ACCEPTANCE), stepSize, longest);
        window = end == 0 ? null : new Window(dimension, capacity());
    }

    private double firstStep() {
        return 0.5 / Math.sqrt(Math.sqrt(dimension));
    }

    private int capacity() {
        int room = Math.min(MOST_STORED_DRAWS, MOST_STORED_VALUES / dimension);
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

    /** Returns the target's curvature in whitened coordinates, or 0 where nothing says that it is about 1. */
    public double curvature() {
        return settled && kind != MetricKind.UNIT && fixedStep.isEmpty() ? KAPPA : 0;
    }

    /** Returns how deep a tree may grow. A poor early metric makes long trajectories, and short ones teach as much. */
    public int depthLimit() {
        return window == null ? Integer.MAX_VALUE : EARLY_DEPTH + iterations / EARLY;
    }

    /** Learns from a transition, and returns whether warm-up is over. */
    public boolean update(double[] point, double[] gradient, double logDensity, double acceptance, int leapfrogs) {
        iterations++;
        leapfrogsSinceFit += leapfrogs;
        steps.update(acceptance);
        if (window != null) {
            window.add(point, gradient, logDensity);
            if (iterations >= Math.min(nextFit, lastFixedFit())) {
                refit(window);
            }
        }
        boolean over = iterations >= end;
        stepSize = fixedStep.orElse(over ? steps.average() : steps.current());
        return over;
    }

    private int lastFixedFit() {
        return fixedLength.isPresent() ? (int) (end / (1 + CLOSING_SHARE)) : Integer.MAX_VALUE;
    }

    private void refit(Window recent) {
        double misfit = Double.NaN;
        if (kind != MetricKind.UNIT) {
            // A fit may cost as much as the transitions that it learns from, or any amount if its form was asked for.
            double budget = kind == MetricKind.AUTO ? 2e6 + leapfrogsSinceFit * stepCost : 1e11;
            MetricFit.Result fit = MetricFit.of(recent, metric, kind, stepCost, budget);
            metric = fit.metric();
            misfit = fit.misfit();
        }
        double drift = recent.drift();
        settled = lastFit > 0 && Math.abs(drift) < 1.5;
        if (Boolean.getBoolean("trace")) {
            System.out.printf(
                    "  it %d leap %.1f step %.3f misfit %.4f drift %.1f rank %d%n",
                    iterations,
                    (double) leapfrogsSinceFit / (iterations - lastFit),
                    steps.average(),
                    misfit,
                    drift,
                    metric.rank());
        }
        double needed = misfit < 1 ? FEWEST_FITTED + PER_MISFIT * misfit : Double.POSITIVE_INFINITY;
        boolean enough = settled && iterations >= Math.min(needed, MOST_FITTED_WHEN_SETTLED);
        if (fixedLength.isPresent() ? iterations >= lastFixedFit() : enough || iterations >= MOST_FITTED) {
            end = fixedLength.orElse(iterations + (int) (CLOSING_SHARE * iterations));
            window = null;
        } else {
            recent.beginSegment();
        }
        boolean young = iterations < 2 * EARLY && kind != MetricKind.UNIT;
        steps.restart(young ? Math.max(steps.average(), Math.sqrt(steps.average() * firstStep())) : steps.average());
        lastFit = iterations;
        nextFit = iterations + Math.max(FIRST_FIT, iterations / 2);
        leapfrogsSinceFit = 0;
    }

    public void save(StateWriter out) {
        metric.write(out);
        steps.save(out);
        out.writeDouble(stepSize);
        out.writeBoolean(settled);
        out.writeInt(iterations);
        out.writeInt(lastFit);
        out.writeInt(nextFit);
        out.writeLong(leapfrogsSinceFit);
        out.writeInt(end);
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
        settled = in.readBoolean();
        iterations = in.readInt();
        lastFit = in.readInt();
        nextFit = in.readInt();
        leapfrogsSinceFit = in.readLong();
        end = in.readInt();
        if (in.readBoolean()) {
            Objects.requireNonNull(window).restore(in);
        } else {
            window = null;
        }
    }
}
