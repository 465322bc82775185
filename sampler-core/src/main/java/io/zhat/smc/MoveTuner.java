package io.zhat.smc;

import io.zhat.importance.Reference;
import io.zhat.importance.ReferenceSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import org.jspecify.annotations.Nullable;

/** Moves a system until its particles have gone about as far as fresh draws, and learns the step as it does. */
final class MoveTuner {
    /** A quarter of the period of a standard normal, allowing for the jitter of the step. */
    private static final double PATH_LENGTH = 1.9;

    /** In units of the squared distance between independent draws. Particles then keep under half of their correlation. */
    private static final double FAR_ENOUGH = 0.55;

    /** The step is tuned after every so many particles. */
    private static final int GROUP = 32;

    private final boolean hamiltonian;
    private final int maxLeapfrogs;
    private final int maxMoves;
    private double step;

    MoveTuner(Model model, boolean wide) {
        hamiltonian = model.hasGradient();
        maxLeapfrogs = !hamiltonian ? 1 : wide ? 8 : 32;
        maxMoves = hamiltonian ? 3 : 4 + 3 * Math.min(50, model.dimension());
        step = hamiltonian ? PortableMath.pow(model.dimension(), -0.25) : 2.4 / Math.sqrt(model.dimension());
    }

    Stage move(ParticleSystem system, @Nullable Reference geometry, RandomStream random) {
        TemperedKernel kernel = system.kernel;
        Stage stage = stage(system.beta, 0, geometry);
        ReferenceSampler whitening = kernel.geometry(stage);
        if (geometry == null) {
            for (Particle particle : system.particles) {
                kernel.jump(particle, system.beta, random);
            }
        }
        int size = system.particles.length;
        double travelled = 0;
        while (stage.moves() < maxMoves && travelled < FAR_ENOUGH * size) {
            int moves = stage.moves() + 1;
            for (int from = 0; from < size; from += GROUP) {
                int to = Math.min(size, from + GROUP);
                double accepted = 0;
                for (int i = from; i < to; i++) {
                    double distance = kernel.move(system.particles[i], stage, whitening, random);
                    accepted += Math.signum(distance);
                    travelled += distance;
                }
                double excess = accepted / (to - from) - (hamiltonian ? 0.75 : 0.3);
                step = Math.min(hamiltonian ? 1.5 : 4, step * PortableMath.exp(excess));
                stage = stage(system.beta, moves, geometry);
            }
        }
        return stage;
    }

    private Stage stage(double beta, int moves, @Nullable Reference geometry) {
        return new Stage(beta, step, (int) Math.min(maxLeapfrogs, Math.ceil(PATH_LENGTH / step)), moves, geometry);
    }
}
