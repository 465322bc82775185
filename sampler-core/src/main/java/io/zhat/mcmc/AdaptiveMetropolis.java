package io.zhat.mcmc;

import io.zhat.adapt.CovarianceWindows;
import io.zhat.adapt.DualAveraging;
import io.zhat.adapt.MetricKind;
import io.zhat.adapt.Tuning;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * A random walk whose covariance and scale adapt in warm-up (Haario, Saksman and Tamminen 2001). Warm-up begins one
 * coordinate at a time, since a joint walk learns very unequal scales only slowly.
 */
final class AdaptiveMetropolis implements Kernel {
    /** Enough for a scale to move by many orders of magnitude and settle. Sweeps get at most a tenth of warm-up. */
    private static final int MOST_SWEEPS = 200;
    /** A sweep costs d evaluations, so above this the sweeps would cost more than the longest warm-up. */
    private static final int MOST_SWEPT_COORDINATES = 1000;
    /** Reached near 80 coordinates, where a random walk is hopeless anyway. */
    private static final int LONGEST_WARMUP = 200_000;

    private final RandomWalk walk;
    private final MetropolisWithinGibbs opening;
    private final CovarianceWindows windows;
    private final DualAveraging steps;
    private final boolean fixed;
    private final int length;
    private final int sweeps;
    private final double bestScale;
    private double stepSize;

    AdaptiveMetropolis(Target target, ChainSettings settings) {
        int dimension = target.dimension();
        walk = new RandomWalk(target.density(), dimension);
        fixed = settings.stepSize().isPresent();
        // A walk needs about 3 d steps for an independent draw, and a covariance needs some 10 d of those.
        length = settings.warmup().orElse((int) Math.min(2000 + 30.0 * dimension * dimension, LONGEST_WARMUP));
        boolean sweep = settings.metric() != MetricKind.UNIT && dimension <= MOST_SWEPT_COORDINATES;
        sweeps = sweep ? Math.min(MOST_SWEEPS, length / 10) : 0;
        opening = new MetropolisWithinGibbs(target, ChainSettings.of(Method.GIBBS));
        // The best scale, and rates from 0.44 in one dimension to 0.234 in many (Roberts and Rosenthal 2001).
        bestScale = 2.38 / Math.sqrt(dimension);
        double acceptance = settings.adaptDelta().orElse(0.234 + 0.206 / dimension);
        stepSize = settings.stepSize().orElse(bestScale);
        windows = new CovarianceWindows(dimension, settings.metric(), length - sweeps, 3.0 * dimension, stepSize);
        steps = new DualAveraging(acceptance, stepSize, Double.MAX_VALUE);
        retune();
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        walk.step(position, random, report);
    }

    @Override
    public void tune(Tuning tuning) {
        walk.tune(tuning);
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        boolean ready = iteration + 1 >= length;
        if (iteration < sweeps) {
            opening.warmUp(iteration, position, random, report);
            windows.suggest(opening.spreads());
        } else {
            step(position, random, report);
            steps.update(report.acceptance());
            if (windows.add(iteration - sweeps, position.point())) {
                steps.restart(bestScale);
            }
            stepSize = fixed ? stepSize : ready ? steps.average() : steps.current();
        }
        retune();
        return ready;
    }

    private void retune() {
        tune(Tuning.of(windows.metric(), stepSize));
    }

    @Override
    public double stepSize() {
        return stepSize;
    }

    @Override
    public double[] inverseMetric() {
        return windows.metric().variances();
    }

    @Override
    public void save(StateWriter out) {
        opening.save(out);
        windows.save(out);
        steps.save(out);
        out.writeDouble(stepSize);
    }

    @Override
    public void restore(StateReader in) {
        opening.restore(in);
        windows.restore(in);
        steps.restore(in);
        stepSize = in.readDouble();
        retune();
    }
}
