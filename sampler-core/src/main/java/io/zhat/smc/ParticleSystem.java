package io.zhat.smc;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.importance.Resampling;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.stream.Stream;

/** Weighted particles at one temperature. Their mean weight estimates the integral of the tempered density. */
final class ParticleSystem {
    /** Beyond this, drawing the particles would cost more than annealing them. */
    private static final long MOST_DRAWS_EACH = 10_000;

    final TemperedKernel kernel;
    final double[] logWeights;
    Particle[] particles;
    double beta;
    private Particle[] spare;

    ParticleSystem(Model model, Reference reference, int size) {
        kernel = new TemperedKernel(model, reference);
        logWeights = new double[size];
        particles = Stream.generate(() -> new Particle(model)).limit(size).toArray(Particle[]::new);
        spare = Stream.generate(() -> new Particle(model)).limit(size).toArray(Particle[]::new);
    }

    void restart(RandomStream random) {
        for (Particle particle : particles) {
            kernel.drawFromReference(particle, random);
        }
        Arrays.fill(logWeights, 0);
        beta = 0;
    }

    /** Draws until every particle has mass, and weighs them by the share of draws that had. Returns false if too few have. */
    boolean restartInSupport(RandomStream random) {
        long draws = 0;
        for (Particle particle : particles) {
            do {
                if (++draws > MOST_DRAWS_EACH * particles.length) {
                    return false;
                }
                kernel.drawFromReference(particle, random);
            } while (particle.logRatio() == LogSpace.ZERO);
        }
        Arrays.fill(logWeights, PortableMath.log((double) particles.length / draws));
        beta = 0;
        return true;
    }

    void reweigh(double nextBeta) {
        for (int i = 0; i < particles.length; i++) {
            logWeights[i] += (nextBeta - beta) * particles[i].logRatio();
        }
        beta = nextBeta;
    }

    double logZ() {
        return Samples.logSumExp(logWeights) - PortableMath.log(particles.length);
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
