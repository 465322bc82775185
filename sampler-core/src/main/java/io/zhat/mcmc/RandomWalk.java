package io.zhat.mcmc;

import io.zhat.adapt.CovarianceWindows;
import io.zhat.adapt.DualAveraging;
import io.zhat.adapt.MetricKind;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * Random-walk Metropolis whose covariance and scale adapt in warm-up (Haario, Saksman and Tamminen 2001). Warm-up begins
 * one coordinate at a time, since a joint walk learns very unequal scales only slowly.
 */
final class RandomWalk implements Kernel {
    private static final int MOST_SWEEPS = 200;
    private static final int MOST_SWEPT_COORDINATES = 1000;
    private static final int LONGEST_WARMUP = 200_000;

    private final Density density;
    private final CoordinateWalk opening;
    private final CovarianceWindows windows;
    private final DualAveraging steps;
    private final boolean fixed;
    private final int length;
    private final int sweeps;
    private final double[] noise;
    private final double[] proposed;
    private double stepSize;

    RandomWalk(Target target, ChainSettings settings) {
        int dimension = target.dimension();
        density = target.density();
        fixed = settings.stepSize().isPresent();
        // A walk needs about d steps for an independent draw, and a covariance needs some d of those.
        length = settings.warmup().orElse((int) Math.min(2000 + 30.0 * dimension * dimension, LONGEST_WARMUP));
        boolean sweep = settings.metric() != MetricKind.UNIT && dimension <= MOST_SWEPT_COORDINATES;
        sweeps = sweep ? Math.min(MOST_SWEEPS, length / 10) : 0;
        opening = new CoordinateWalk(target, ChainSettings.of(Method.GIBBS));
        windows = new CovarianceWindows(dimension, settings.metric(), length - sweeps, 3.0 * dimension);
        noise = new double[dimension];
        proposed = new double[dimension];
        stepSize = settings.stepSize().orElse(bestScale());
        // From 0.44 in one dimension to 0.234 in many (Roberts and Rosenthal 2001).
        double acceptance = settings.adaptDelta().orElse(0.234 + 0.206 / dimension);
        steps = new DualAveraging(acceptance, stepSize, Double.MAX_VALUE);
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        for (int i = 0; i < noise.length; i++) {
            noise[i] = random.nextNormal();
        }
        windows.metric().move(position.point(), stepSize, noise, proposed);
        double logDensity = density.logDensity(proposed);
        if (MetropolisHastings.accepts(logDensity - position.logDensity(), random, report)) {
            position.moveTo(proposed, logDensity);
        }
        report.setStepSize(stepSize);
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        if (iteration < sweeps) {
            opening.warmUp(iteration, position, random, report);
            windows.suggest(opening.spreads());
            return false;
        }
        step(position, random, report);
        steps.update(report.acceptance());
        if (windows.add(iteration - sweeps, position.point())) {
            steps.restart(bestScale());
        }
        boolean ready = iteration + 1 >= length;
        if (!fixed) {
            stepSize = ready ? steps.average() : steps.current();
        }
        return ready;
    }

    private double bestScale() {
        return 2.38 / Math.sqrt(noise.length);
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
    }
}
