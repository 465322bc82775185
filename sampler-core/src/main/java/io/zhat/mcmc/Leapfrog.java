package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Metric;
import io.zhat.adapt.TransportMap;
import io.zhat.adapt.Tuning;
import io.zhat.model.Density;
import io.zhat.simd.Simd;

/**
 * The leapfrog integrator, with kicks lengthened and drifts shortened by one factor, sqrt(1 - curvature e^2 / 4) for a
 * step size e. It then conserves energy exactly on a normal target of that curvature in whitened coordinates, in any
 * dimension. For any factor it is reversible and keeps volume, so chains stay exact. Curvature 0 is the textbook method.
 * Under a transport map it moves in the map's coordinates, while positions stay in the model's.
 */
@Internal
public final class Leapfrog implements Integrator {
    private final Density density;
    private Metric metric = Metric.identity(0);
    private TransportMap map = TransportMap.IDENTITY;
    private double kick;
    private double drift;

    public Leapfrog(Density density) {
        this.density = density;
    }

    @Override
    public void tune(Tuning tuning, double fraction) {
        map = tuning.map();
        metric = tuning.metric();
        double stepSize = tuning.stepSize() * fraction;
        double factor = Math.sqrt(1 - 0.25 * tuning.curvature() * stepSize * stepSize);
        kick = 0.5 * stepSize / factor;
        drift = stepSize * factor;
    }

    @Override
    public void place(Position position, double[] momentum, PhasePoint phase) {
        phase.position.copyFrom(position);
        phase.logJacobian = map.isIdentity() ? 0 : map.fromModel(position.point(), phase.roomForMapped());
        setForce(phase);
        phase.energy = energy(phase, momentum);
    }

    @Override
    public void step(int direction, PhasePoint from, double[] momentum, PhasePoint to, double[] newMomentum) {
        Position position = to.position;
        kick(direction * kick, from.force, momentum, newMomentum);
        if (map.isIdentity()) {
            metric.move(from.position.point(), direction * drift, newMomentum, position.point());
            to.logJacobian = 0;
        } else {
            metric.move(from.mapped, direction * drift, newMomentum, to.roomForMapped());
            to.logJacobian = map.toModel(to.mapped, position.point());
        }
        position.setLogDensity(density.logDensity(position.point(), position.gradient()));
        setForce(to);
        kick(direction * kick, to.force, newMomentum, newMomentum);
        to.energy = energy(to, newMomentum);
    }

    private void setForce(PhasePoint phase) {
        if (map.isIdentity()) {
            metric.whiten(phase.position.gradient(), phase.force);
        } else {
            map.pullBack(phase.mapped, phase.position.gradient(), phase.force);
            metric.whiten(phase.force, phase.force);
        }
    }

    private static void kick(double length, double[] force, double[] before, double[] after) {
        for (int i = 0; i < after.length; i++) {
            after[i] = before[i] + length * force[i];
        }
    }

    private static double energy(PhasePoint phase, double[] momentum) {
        return 0.5 * Simd.dot(momentum, momentum) - phase.logDensity();
    }
}
