package io.zhat.mcmc;

import io.zhat.adapt.Tuning;
import io.zhat.adapt.Warmup;
import io.zhat.adapt.WindowAdaptation;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** A kernel and the warm-up that tunes it. Neither knows the other. */
record AdaptiveKernel(Kernel kernel, Warmup warmup) implements Kernel {
    AdaptiveKernel {
        kernel.tune(warmup.tuning());
    }

    /** Gives a kernel that keeps the gradient the warm-up that learns from it. */
    static Kernel hamiltonian(Kernel kernel, Target target, ChainSettings settings) {
        return new AdaptiveKernel(
                kernel,
                new WindowAdaptation(
                        target.dimension(),
                        target.gradientCost(),
                        settings.metric(),
                        settings.warmup(),
                        settings.adaptDelta(),
                        settings.stepSize()));
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        kernel.step(position, random, report);
    }

    @Override
    public void tune(Tuning tuning) {
        kernel.tune(tuning);
    }

    @Override
    public boolean warmUp(int iteration, Position at, RandomStream random, Transition report) {
        kernel.warmUp(iteration, at, random, report);
        boolean over = warmup.update(
                iteration, at.point(), at.gradient(), at.logDensity(), report.acceptance(), report.leapfrogs());
        tune(warmup.tuning());
        return over;
    }

    @Override
    public void suggestScales(double[] scales) {
        warmup.suggest(scales);
        tune(warmup.tuning());
    }

    @Override
    public double stepSize() {
        return kernel.stepSize();
    }

    @Override
    public double[] inverseMetric() {
        return warmup.variances();
    }

    @Override
    public void save(StateWriter out) {
        warmup.save(out);
        kernel.save(out);
    }

    @Override
    public void restore(StateReader in) {
        warmup.restore(in);
        tune(warmup.tuning());
        kernel.restore(in);
    }
}
