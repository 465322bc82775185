package io.zhat.mcmc;

import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/** Metropolis within Gibbs: a normal step in each coordinate in turn, each with its own scale. */
final class MetropolisWithinGibbs implements Kernel {
    /** The best rate in one dimension (Gelman, Roberts and Gilks 1996). */
    private static final double ACCEPTANCE = 0.44;

    private final Density density;
    private final boolean fixed;
    private final double acceptance;
    private double[] scales;

    MetropolisWithinGibbs(Target target, ChainSettings settings) {
        density = target.density();
        fixed = settings.stepSize().isPresent();
        acceptance = settings.adaptDelta().orElse(ACCEPTANCE);
        scales = new double[target.dimension()];
        Arrays.fill(scales, settings.stepSize().orElse(1));
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        sweep(0, position, random, report);
    }

    @Override
    public void tune(Tuning tuning) {
        double[] variances = tuning.metric().variances();
        Arrays.setAll(scales, i -> tuning.stepSize() * Math.sqrt(variances[i]));
    }

    /** Twenty sweeps at full gain find the order of each scale, and a gain that falls as 1 / n then converges. */
    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        sweep(fixed ? 0 : Math.min(1, 20.0 / (iteration + 1)), position, random, report);
        return iteration + 1 >= DEFAULT_WARMUP;
    }

    /** A positive gain moves each log scale towards the target rate (Robbins and Monro 1951). */
    private void sweep(double gain, Position position, RandomStream random, Transition report) {
        double[] point = position.point();
        double total = 0;
        for (int i = 0; i < point.length; i++) {
            double before = point[i];
            point[i] += scales[i] * random.nextNormal();
            double logDensity = density.logDensity(point);
            if (MetropolisHastings.accepts(logDensity - position.logDensity(), random, report)) {
                position.setLogDensity(logDensity);
            } else {
                point[i] = before;
            }
            total += report.acceptance();
            if (gain > 0) {
                scales[i] *= PortableMath.exp(gain * (report.acceptance() - acceptance));
            }
        }
        report.setAcceptance(total / point.length);
    }

    /** Returns each coordinate's spread given the others: the best step is about 2.4 times that. */
    double[] spreads() {
        return Arrays.stream(scales).map(scale -> scale / 2.4).toArray();
    }

    @Override
    public double[] inverseMetric() {
        return Metric.diagonal(spreads()).variances();
    }

    @Override
    public void save(StateWriter out) {
        out.writeDoubles(scales);
    }

    @Override
    public void restore(StateReader in) {
        scales = in.readDoubles();
    }
}
