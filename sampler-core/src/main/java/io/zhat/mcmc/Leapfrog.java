package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.model.Density;
import io.zhat.simd.Simd;

/**
 * The leapfrog integrator, with kicks lengthened and drifts shortened by one factor, sqrt(1 - curvature e^2 / 4) for a
 * step size e. It then conserves energy exactly on a normal target of that curvature in whitened coordinates, in any
 * dimension. For any factor it is reversible and keeps volume, so chains stay exact. Curvature 0 is the textbook method.
 */
@Internal
public final class Leapfrog implements Integrator {
    private final Density density;
    private Metric metric = Metric.identity(0);
    private double kick;
    private double drift;

    public Leapfrog(Density density) {
        this.density = density;
    }

    @Override
    public void tune(Tuning tuning, double fraction) {
        metric = tuning.metric();
        double stepSize = tuning.stepSize() * fraction;
        double factor = Math.sqrt(1 - 0.25 * tuning.curvature() * stepSize * stepSize);
        kick = 0.5 * stepSize / factor;
        drift = stepSize * factor;
    }

    @Override
    public void place(Position position, double[] momentum, PhasePoint phase) {
        phase.position.copyFrom(position);
        metric.whiten(position.gradient(), phase.force);
        phase.energy = energy(position, momentum);
    }

    @Override
    public void step(int direction, PhasePoint from, double[] momentum, PhasePoint to, double[] newMomentum) {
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
