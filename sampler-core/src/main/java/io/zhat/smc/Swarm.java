package io.zhat.smc;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.importance.Resampling;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.stream.Stream;

/** Weighted particles at one temperature. Their mean weight estimates the integral of the tempered density. */
final class Swarm {
    final Mover mover;
    final double[] logWeights;
    Particle[] particles;
    double beta;
    private Particle[] spare;

    Swarm(Model model, Mixture reference, int size) {
        mover = new Mover(model, reference);
        logWeights = new double[size];
        particles = Stream.generate(() -> new Particle(model)).limit(size).toArray(Particle[]::new);
        spare = Stream.generate(() -> new Particle(model)).limit(size).toArray(Particle[]::new);
    }

    void restart(RandomStream random) {
        for (Particle particle : particles) {
            mover.drawFromReference(particle, random);
        }
        Arrays.fill(logWeights, 0);
        beta = 0;
    }

    void reweigh(double nextBeta) {
        for (int i = 0; i < particles.length; i++) {
            logWeights[i] += (nextBeta - beta) * particles[i].logRatio();
        }
        beta = nextBeta;
    }

    double logZ() {
        return Samples.logSumExp(logWeights) - Math.log(particles.length);
    }

    double effectiveSize() {
        return LogSpace.effectiveSize(LogSpace.shares(logWeights));
    }

    void resample(RandomStream random) {
        int[] picks = Resampling.systematic(LogSpace.shares(logWeights), particles.length, random.nextDouble());
        Particle[] chosen = spare;
        for (int i = 0; i < picks.length; i++) {
            chosen[i].set(particles[picks[i]]);
        }
        spare = particles;
        particles = chosen;
        Arrays.fill(logWeights, logZ());
    }

    /** Returns a copy of the particles, with the gradients of the tempered density. */
    Population population() {
        double[][] points = new double[particles.length][];
        double[][] gradients = new double[particles.length][particles[0].targetGradient.length];
        for (int i = 0; i < particles.length; i++) {
            points[i] = particles[i].point.clone();
            Simd.axpy(beta, particles[i].targetGradient, 0, gradients[i], 0, gradients[i].length);
            Simd.axpy(1 - beta, particles[i].referenceGradient, 0, gradients[i], 0, gradients[i].length);
        }
        return new Population(points, gradients, LogSpace.shares(logWeights));
    }
}
