package io.zhat.mcmc;

import io.zhat.adapt.Metric;
import io.zhat.model.Density;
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
        double factor = Math.sqrt(1 - 0.25 * curvature * stepSize * stepSize);
        kick = 0.5 * stepSize / factor;
        drift = stepSize * factor;
    }

    /** Puts {@code phase} at {@code position} with the given momentum. */
    void place(Position position, double[] momentum, Phase phase) {
        phase.position.copyFrom(position);
        metric.whiten(position.gradient(), phase.force);
        phase.energy = energy(position, momentum);
    }

    /**
     * Makes one step. The energy after it is infinite or NaN if it failed. Either pair may be one object.
     *
     * @param direction 1 for forward in time, -1 for backward
     */
    void step(int direction, Phase from, double[] momentum, Phase to, double[] newMomentum) {
        Position position = to.position;
        kick(direction * kick, from.force, momentum, newMomentum);
        metric.move(from.position.point(), direction * drift, newMomentum, position.point());
        position.setLogDensity(density.logDensity(position.point(), position.gradient()));
        metric.whiten(position.gradient(), to.force);
        kick(direction * kick, to.force, newMomentum, newMomentum);
        to.energy = energy(position, newMomentum);
    }

    private static void kick(double length, double[] force, double[] before, double[] after) {
        for (int i = 0; i < after.length; i++) {
            after[i] = before[i] + length * force[i];
        }
    }

    private static double energy(Position position, double[] momentum) {
        return 0.5 * Simd.dot(momentum, momentum) - position.logDensity();
    }
}
