package io.zhat.cli;

import io.zhat.model.Density;
import io.zhat.run.Stopwatch;
import java.util.Arrays;
import java.util.List;

/** Times a gradient on this thread, one point at a time. */
final class GradientTimer {
    private static final double WINDOW_SECONDS = 0.05;
    private static final int WINDOWS = 9;
    /** Rounds go on while one is this much faster than all before it. */
    private static final double STILL_IMPROVING = 0.97;

    private static final double LEAST_SECONDS = 1.5;
    private static final double MOST_SECONDS = 15;

    private final Density density;
    private final double[][] points;
    private final double[] gradient;
    private long callsPerWindow = 1;
    private int next;

    GradientTimer(Density density, List<double[]> points) {
        this.density = density;
        this.points = points.toArray(double[][]::new);
        gradient = new double[points.get(0).length];
    }

    /** Returns the median of the last round's windows, once the JIT has stopped making rounds faster. */
    double nanosPerGradient() {
        Stopwatch watch = Stopwatch.start();
        double best = Double.POSITIVE_INFINITY;
        int settledRounds = 0;
        while (true) {
            double[] windows = new double[WINDOWS];
            Arrays.setAll(windows, i -> window());
            Arrays.sort(windows);
            double median = windows[WINDOWS / 2];
            settledRounds = median < STILL_IMPROVING * best ? 0 : settledRounds + 1;
            best = Math.min(best, median);
            if (watch.seconds() > (settledRounds >= 2 ? LEAST_SECONDS : MOST_SECONDS)) {
                return median;
            }
        }
    }

    private double window() {
        Stopwatch watch = Stopwatch.start();
        for (long call = 0; call < callsPerWindow; call++) {
            density.logDensity(points[next], gradient);
            next = next + 1 == points.length ? 0 : next + 1;
        }
        double secondsEach = watch.seconds() / callsPerWindow;
        callsPerWindow = Math.max(1, Math.min(8 * callsPerWindow, (long) (WINDOW_SECONDS / secondsEach)));
        return 1e9 * secondsEach;
    }
}
