package io.zhat.smc;

import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import org.jspecify.annotations.Nullable;

/** Moves a swarm until its particles have gone about as far as fresh draws, and learns the step as it does. */
final class Tuner {
    /** A quarter of the period of a standard normal, allowing for the jitter of the step. */
    private static final double PATH_LENGTH = 1.9;

    private static final double FAR_ENOUGH = 0.55;

    /** The step is tuned after every so many particles. */
    private static final int GROUP = 32;

    private final boolean hamiltonian;
    private final int maxLeapfrogs;
    private final int maxMoves;
    private double step;

    Tuner(Model model, boolean wide) {
        hamiltonian = model.hasGradient();
        maxLeapfrogs = !hamiltonian ? 1 : wide ? 8 : 32;
        maxMoves = hamiltonian ? 3 : 4 + 3 * Math.min(50, model.dimension());
        step = hamiltonian ? Math.pow(model.dimension(), -0.25) : 2.4 / Math.sqrt(model.dimension());
    }

    Stage move(Swarm swarm, @Nullable Mixture geometry, RandomStream random) {
        Mover mover = swarm.mover;
        Stage stage = stage(swarm.beta, 0, geometry);
        MixtureSampler whitening = mover.geometry(stage);
        if (geometry == null) {
            for (Particle particle : swarm.particles) {
                mover.jump(particle, swarm.beta, random);
            }
        }
        int size = swarm.particles.length;
        mover.travelled = 0;
        while (stage.moves() < maxMoves && mover.travelled < FAR_ENOUGH * size) {
            int moves = stage.moves() + 1;
            for (int from = 0; from < size; from += GROUP) {
                int to = Math.min(size, from + GROUP);
                mover.accepted = 0;
                for (int i = from; i < to; i++) {
                    mover.move(swarm.particles[i], stage, whitening, random);
                }
                double excess = mover.accepted / (to - from) - (hamiltonian ? 0.75 : 0.3);
                step = Math.min(hamiltonian ? 1.5 : 4, step * Math.exp(excess));
                stage = stage(swarm.beta, moves, geometry);
            }
        }
        return stage;
    }

    private Stage stage(double beta, int moves, @Nullable Mixture geometry) {
        return new Stage(beta, step, (int) Math.min(maxLeapfrogs, Math.ceil(PATH_LENGTH / step)), moves, geometry);
    }
}
