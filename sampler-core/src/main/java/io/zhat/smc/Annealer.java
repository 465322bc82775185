package io.zhat.smc;

import io.zhat.importance.LogSpace;
import io.zhat.importance.ReferenceSampler;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.Work;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Runs a fixed {@link Schedule}, for one thread. With many particles a run is tempered sequential Monte Carlo (Del
 * Moral, Doucet and Jasra 2006); with one it is annealed importance sampling (Neal 2001). Either gives an unbiased Z.
 */
public final class Annealer implements WeightedSampler {
    private final List<Stage> stages;
    private final ParticleSystem system;
    private final ReferenceSampler[] geometries;

    public Annealer(Model model, Schedule schedule, int particles) {
        stages = schedule.stages();
        system = new ParticleSystem(model, schedule.reference(), particles);
        geometries = stages.stream().map(system.kernel::geometry).toArray(ReferenceSampler[]::new);
    }

    /** Makes an independent run and returns the log of its estimate of Z. */
    public double next(RandomStream random) {
        system.restart(random);
        for (int s = 0; s < stages.size() - 1; s++) {
            system.reweigh(stages.get(s).beta());
            move(s, random);
        }
        system.reweigh(1);
        return system.logZ();
    }

    /**
     * Moves the particles of the last run on at beta = 1, as Markov chains of equal weight.
     *
     * @param logRatios takes log p / q where each particle then stands
     */
    public void continueChains(RandomStream random, DoubleConsumer logRatios) {
        system.resample(random);
        move(stages.size() - 1, random);
        for (Particle particle : system.particles) {
            logRatios.accept(particle.logRatio());
        }
    }

    @Override
    public void nextGroup(RandomStream random, Visitor visitor) {
        next(random);
        move(stages.size() - 1, random);
        double logCount = PortableMath.log(system.particles.length);
        for (int i = 0; i < system.particles.length; i++) {
            visitor.accept(system.particles[i].point, system.particles[i].logTarget, system.logWeights[i] - logCount);
        }
    }

    @Override
    public Work work() {
        return system.kernel.work();
    }

    private void move(int stage, RandomStream random) {
        if (system.particles.length > 1 && system.effectiveSize() < 0.6 * system.particles.length) {
            system.resample(random);
        }
        for (int i = 0; i < system.particles.length; i++) {
            if (system.logWeights[i] > LogSpace.ZERO) {
                system.kernel.advance(system.particles[i], stages.get(stage), geometries[stage], random);
            }
        }
    }
}
