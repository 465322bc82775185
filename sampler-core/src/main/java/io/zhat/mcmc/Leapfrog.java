package io.zhat.mcmc;

import io.zhat.adapt.Metric;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;

/**
 * The leapfrog integrator, with kicks lengthened and drifts shortened by one factor, sqrt(1 - curvature e^2 / 4) for a
 * step size e. It then conserves energy exactly on a normal target of that curvature in whitened coordinates, in any
 * dimension. For any factor it is reversible and keeps volume, so chains stay exact. Curvature 0 is the textbook method.
 */
final class Leapfrog {
    private final Density density;
    private Metric metric;
    private double kick;
    private double drift;

    Leapfrog(Density density, Metric metric) {
        this.density = density;
        this.metric = metric;
    }

    void configure(Metric newMetric, double stepSize, double curvature) {
        metric = newMetric;
        double factor = Math.sqrt(Math.max(0.25, 1 - 0.25 * curvature * stepSize * stepSize));
        kick = 0.5 * stepSize / factor;
        drift = stepSize * factor;
    }

    /** Puts {@code phase} at {@code position} with a fresh momentum, and returns its energy. */
    double launch(Position position, RandomStream random, Phase phase) {
        phase.position.copyFrom(position);
        metric.whiten(position.gradient(), phase.force);
        double[] momentum = phase.momentum;
        for (int i = 0; i < momentum.length; i++) {
            momentum[i] = random.nextNormal();
        }
        return energy(phase, momentum);
    }

    /**
     * Moves {@code phase} one step and returns its energy, which is infinite or NaN if the step failed.
     *
     * @param direction 1 for forward in time, -1 for backward
     * @param before the momentum before the step
     * @param after receives the momentum after it; it may be the same array
     */
    double step(Phase phase, int direction, double[] before, double[] after) {
        Position position = phase.position;
        kick(direction * kick, phase.force, before, after);
        metric.move(direction * drift, after, position.point());
        position.setLogDensity(density.logDensity(position.point(), position.gradient()));
        metric.whiten(position.gradient(), phase.force);
        kick(direction * kick, phase.force, after, after);
        return energy(phase, after);
    }

    private static void kick(double length, double[] force, double[] before, double[] after) {
        for (int i = 0; i < after.length; i++) {
            after[i] = before[i] + length * force[i];
        }
    }

    private static double energy(Phase phase, double[] momentum) {
        return 0.5 * Simd.dot(momentum, momentum) - phase.position.logDensity();
    }
}
