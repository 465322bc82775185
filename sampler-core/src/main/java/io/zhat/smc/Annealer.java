package io.zhat.smc;

import io.zhat.importance.LogSpace;
import io.zhat.importance.MixtureSampler;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.task.Work;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Runs a fixed {@link Schedule}, for one thread. With many particles a run is tempered sequential Monte Carlo (Del
 * Moral, Doucet and Jasra 2006); with one it is annealed importance sampling (Neal 2001). Either gives an unbiased Z.
 */
public final class Annealer implements WeightedSampler {
    private final List<Stage> stages;
    private final Swarm swarm;
    private final MixtureSampler[] geometries;

    public Annealer(Model model, Schedule schedule, int particles) {
        stages = schedule.stages();
        swarm = new Swarm(model, schedule.reference(), particles);
        geometries = stages.stream().map(swarm.mover::geometry).toArray(MixtureSampler[]::new);
    }

    /** Makes an independent run and returns the log of its estimate of Z. */
    public double next(RandomStream random) {
        swarm.restart(random);
        for (int s = 0; s < stages.size() - 1; s++) {
            swarm.reweigh(stages.get(s).beta());
            move(s, random);
        }
        swarm.reweigh(1);
        return swarm.logZ();
    }

    /**
     * Moves the particles of the last run on at beta = 1, as Markov chains of equal weight.
     *
     * @param logRatios takes log p / q where each particle then stands
     */
    public void continueChains(RandomStream random, DoubleConsumer logRatios) {
        swarm.resample(random);
        move(stages.size() - 1, random);
        for (Particle particle : swarm.particles) {
            logRatios.accept(particle.logRatio());
        }
    }

    @Override
    public void nextGroup(RandomStream random, Visitor visitor) {
        next(random);
        move(stages.size() - 1, random);
        double logCount = Math.log(swarm.particles.length);
        for (int i = 0; i < swarm.particles.length; i++) {
            visitor.accept(swarm.particles[i].point, swarm.particles[i].logTarget, swarm.logWeights[i] - logCount);
        }
    }

    @Override
    public Work work() {
        return swarm.mover.work();
    }

    private void move(int stage, RandomStream random) {
        if (swarm.particles.length > 1 && swarm.effectiveSize() < 0.6 * swarm.particles.length) {
            swarm.resample(random);
        }
        for (int i = 0; i < swarm.particles.length; i++) {
            if (swarm.logWeights[i] > LogSpace.ZERO) {
                swarm.mover.advance(swarm.particles[i], stages.get(stage), geometries[stage], random);
            }
        }
    }
}
