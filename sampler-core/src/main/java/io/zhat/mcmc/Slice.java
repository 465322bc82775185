package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.CovarianceWindows;
import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/** Slice sampling by stepping out and shrinking (Neal 2003, figures 3 and 5), along each axis of the metric in turn. */
@Internal
public final class Slice implements Kernel {
    /** Ends the search on a density that never falls. Any limit leaves the move exact. */
    private static final int MOST_STEPS_OUT = 200;
    /** By then the interval has shrunk past the range of a double, so the density is not a function of the point. */
    private static final int MOST_SHRINKS = 2000;
    /** A normal's slices are about 3 standard deviations wide, and two points in a slice lie a third of it apart. */
    private static final double WIDTH = 3;

    private final Density density;
    private final double[] axis;
    private final double[] direction;
    private final double[] origin;
    private final double[] trial;
    private boolean learnsWidths;
    private Tuning tuning;
    private double[] widths;

    public Slice(Density density, int dimension) {
        this.density = density;
        axis = new double[dimension];
        direction = new double[dimension];
        origin = new double[dimension];
        trial = new double[dimension];
        tuning = Tuning.of(Metric.identity(dimension), WIDTH);
        widths = new double[dimension];
        Arrays.fill(widths, WIDTH);
    }

    static Kernel adaptive(Target target, ChainSettings settings) {
        Slice slice = new Slice(target.density(), target.dimension());
        slice.learnsWidths = settings.stepSize().isEmpty();
        int length = settings.warmup().orElse(DEFAULT_WARMUP);
        double width = settings.stepSize().orElse(WIDTH);
        return new AdaptiveKernel(
                slice, new CovarianceWindows(target.dimension(), settings.metric(), length, 1, width));
    }

    /** Widths that were learnt along other axes are forgotten. */
    @Override
    public void tune(Tuning newTuning) {
        if (!newTuning.equals(tuning)) {
            tuning = newTuning;
            Arrays.fill(widths, tuning.stepSize());
        }
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        for (int i = 0; i < widths.length; i++) {
            slide(i, position, random);
        }
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        for (int i = 0; i < widths.length; i++) {
            double jump = Math.abs(slide(i, position, random));
            if (learnsWidths) {
                // A mean over about 7 jumps, bounded so that one leap into a heavy tail does not set the width.
                widths[i] *= 0.85 + 0.15 * Math.min(WIDTH * jump / widths[i], 10);
            }
        }
        return iteration + 1 >= DEFAULT_WARMUP;
    }

    /** Draws along one axis, and returns how far it moved. */
    private double slide(int index, Position position, RandomStream random) {
        axis[index] = 1;
        tuning.metric().move(origin, 1, axis, direction);
        axis[index] = 0;
        double level = position.logDensity() + PortableMath.log(1 - random.nextDouble());
        double width = widths[index];
        double left = -width * random.nextDouble();
        double right = left + width;
        // The limit is split at random between the sides, which keeps the move reversible.
        int leftSteps = random.nextInt(MOST_STEPS_OUT);
        for (int i = 0; i < leftSteps && logDensityAt(position, left) >= level; i++) {
            left -= width;
        }
        for (int i = leftSteps + 1; i < MOST_STEPS_OUT && logDensityAt(position, right) >= level; i++) {
            right += width;
        }
        for (int i = 0; i < MOST_SHRINKS; i++) {
            double offset = left + (right - left) * random.nextDouble();
            double logDensity = logDensityAt(position, offset);
            if (logDensity >= level) {
                position.moveTo(trial, logDensity);
                return offset;
            } else if (offset < 0) {
                left = offset;
            } else {
                right = offset;
            }
        }
        return 0;
    }

    private double logDensityAt(Position position, double offset) {
        double[] point = position.point();
        for (int i = 0; i < trial.length; i++) {
            trial[i] = point[i] + offset * direction[i];
        }
        return density.logDensity(trial);
    }

    @Override
    public void save(StateWriter out) {
        out.writeDoubles(widths);
    }

    @Override
    public void restore(StateReader in) {
        widths = in.readDoubles();
    }
}
