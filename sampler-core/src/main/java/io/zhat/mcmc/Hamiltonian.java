package io.zhat.mcmc;

import io.zhat.adapt.Warmup;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** What HMC and NUTS share: an integrator, and the warm-up that tunes it. */
abstract class Hamiltonian implements Kernel {
    final Integrator integrator;
    final Warmup warmup;
    private final boolean adaptive;

    Hamiltonian(Target target, ChainSettings settings) {
        integrator = new Integrator(target);
        adaptive = settings.stepSize().isEmpty() && settings.steps().isEmpty();
        warmup = new Warmup(
                target.dimension(),
                target.gradientCost(),
                settings.metric(),
                settings.warmup(),
                settings.adaptDelta(),
                settings.stepSize());
        configure();
    }

    @Override
    public final void suggestScales(double[] scales) {
        warmup.suggest(scales);
        configure();
    }

    /** Learns from the transition just made, and returns whether warm-up is over. */
    final boolean learn(Position position, Transition report) {
        boolean over = warmup.update(
                position.point(), position.gradient(), position.logDensity(), report.acceptance(), report.leapfrogs());
        configure();
        return over;
    }

    /** Shortens the next trajectory's steps at random, since a fixed number of tuned steps can make whole half orbits. */
    final void jitter(RandomStream random) {
        integrator.configure(warmup.metric(), warmup.stepSize() * random.nextDouble(0.5, 1), warmup.curvature(), false);
    }

    private void configure() {
        integrator.configure(warmup.metric(), warmup.stepSize(), warmup.curvature(), adaptive && warmup.isSettled());
    }

    @Override
    public final double stepSize() {
        return warmup.stepSize();
    }

    @Override
    public final double[] inverseMetric() {
        return warmup.metric().variances();
    }

    @Override
    public void save(StateWriter out) {
        warmup.save(out);
    }

    @Override
    public void restore(StateReader in) {
        warmup.restore(in);
        configure();
    }
}
