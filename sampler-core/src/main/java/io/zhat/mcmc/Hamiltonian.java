package io.zhat.mcmc;

import io.zhat.adapt.DualAveraging;
import io.zhat.adapt.Metric;
import io.zhat.linalg.RunningCovariance;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** What HMC and NUTS share: an integrator, and the warm-up that tunes it. */
abstract class Hamiltonian implements Kernel {
    /** A rise in energy beyond this is a divergence. */
    static final double DIVERGENCE = 1000;

    final Leapfrog leapfrog;
    private final int length;
    private final DualAveraging steps;
    private Metric metric;
    private RunningCovariance draws;
    private RunningCovariance gradients;
    private double stepSize = 0.1;

    Hamiltonian(Target target, ChainSettings settings) {
        metric = Metric.identity(target.dimension());
        leapfrog = new Leapfrog(target.density(), metric);
        length = settings.warmup().orElse(400);
        steps = new DualAveraging(settings.adaptDelta().orElse(0.85), stepSize);
        draws = RunningCovariance.diagonal(target.dimension());
        gradients = RunningCovariance.diagonal(target.dimension());
        leapfrog.configure(metric, stepSize, 0);
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        step(position, random, report);
        steps.update(report.acceptance());
        draws.add(position.point());
        gradients.add(position.gradient());
        if (draws.weight() >= 10 + 0.3 * iteration && iteration < 0.85 * length) {
            double[] scales = metric.variances();
            for (int i = 0; i < scales.length; i++) {
                double variance = Math.sqrt(draws.variance(i) / gradients.variance(i));
                scales[i] = Math.sqrt(variance > 0 && Double.isFinite(variance) ? variance : scales[i]);
            }
            metric = Metric.diagonal(scales);
            draws = RunningCovariance.diagonal(scales.length);
            gradients = RunningCovariance.diagonal(scales.length);
            steps.restart(iteration < 100 ? 0.3 : steps.average());
        }
        boolean ready = iteration + 1 >= length;
        stepSize = ready ? steps.average() : steps.current();
        leapfrog.configure(metric, stepSize, 0);
        return ready;
    }

    @Override
    public double stepSize() {
        return stepSize;
    }

    @Override
    public double[] inverseMetric() {
        return metric.variances();
    }

    @Override
    public void save(StateWriter out) {
        metric.write(out);
        draws.write(out);
        gradients.write(out);
        steps.save(out);
        out.writeDouble(stepSize);
    }

    @Override
    public void restore(StateReader in) {
        metric = Metric.read(in);
        draws = RunningCovariance.read(in);
        gradients = RunningCovariance.read(in);
        steps.restore(in);
        stepSize = in.readDouble();
        leapfrog.configure(metric, stepSize, 0);
    }
}
