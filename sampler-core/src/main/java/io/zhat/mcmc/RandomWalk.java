package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;

/** Random-walk Metropolis with a normal proposal. */
@Internal
public final class RandomWalk implements Kernel {
    private final Density density;
    private final double[] noise;
    private final double[] proposed;
    private Tuning tuning;

    public RandomWalk(Density density, int dimension) {
        this.density = density;
        noise = new double[dimension];
        proposed = new double[dimension];
        tuning = Tuning.of(Metric.identity(dimension), 1);
    }

    @Override
    public void tune(Tuning newTuning) {
        tuning = newTuning;
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        for (int i = 0; i < noise.length; i++) {
            noise[i] = random.nextNormal();
        }
        tuning.metric().move(position.point(), tuning.stepSize(), noise, proposed);
        double logDensity = density.logDensity(proposed);
        if (MetropolisHastings.accepts(logDensity - position.logDensity(), random, report)) {
            position.moveTo(proposed, logDensity);
        }
        report.setStepSize(tuning.stepSize());
    }
}
