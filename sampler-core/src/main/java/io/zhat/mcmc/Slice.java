package io.zhat.mcmc;

import io.zhat.adapt.CovarianceWindows;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/** Slice sampling by stepping out and shrinking (Neal 2003, figures 3 and 5), along each axis of the metric in turn. */
final class Slice implements Kernel {
    private static final int MOST_STEPS_OUT = 200;
    private static final int MOST_SHRINKS = 2000;
    /** A good width in standard deviations, and in mean jumps. */
    private static final double WIDTH = 3;

    private final Density density;
    private final CovarianceWindows windows;
    private final boolean fixed;
    private final int length;
    private final double[] axis;
    private final double[] direction;
    private final double[] origin;
    private final double[] trial;
    private double[] widths;

    Slice(Target target, ChainSettings settings) {
        int dimension = target.dimension();
        density = target.density();
        fixed = settings.stepSize().isPresent();
        length = settings.warmup().orElse(DEFAULT_WARMUP);
        windows = new CovarianceWindows(dimension, settings.metric(), length, 1);
        axis = new double[dimension];
        direction = new double[dimension];
        origin = new double[dimension];
        trial = new double[dimension];
        widths = new double[dimension];
        Arrays.fill(widths, settings.stepSize().orElse(WIDTH));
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
            if (!fixed) {
                // Bounded, so that one leap into a heavy tail does not set the width.
                widths[i] *= 0.85 + 0.15 * Math.min(WIDTH * jump / widths[i], 10);
            }
        }
        if (windows.add(iteration, position.point()) && !fixed) {
            Arrays.fill(widths, WIDTH);
        }
        return iteration + 1 >= length;
    }

    /** Draws along one axis, and returns how far it moved. */
    private double slide(int index, Position position, RandomStream random) {
        axis[index] = 1;
        windows.metric().move(origin, 1, axis, direction);
        axis[index] = 0;
        double level = position.logDensity() + Math.log(1 - random.nextDouble());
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
    public double[] inverseMetric() {
        return windows.metric().variances();
    }

    @Override
    public void save(StateWriter out) {
        windows.save(out);
        out.writeDoubles(widths);
    }

    @Override
    public void restore(StateReader in) {
        windows.restore(in);
        widths = in.readDoubles();
    }
}
