package io.zhat.mcmc;

import io.zhat.Internal;

/** A position on a trajectory, with the gradient in the metric's whitened coordinates and the total energy. */
@Internal
public final class PhasePoint {
    Position position;
    double[] force;
    double energy;
    /** The position in the coordinates of a transport map. It stays empty until there is one. */
    double[] mapped = new double[0];
    /** What the map adds to the log density. */
    double logJacobian;

    PhasePoint(int dimension) {
        position = new Position(dimension);
        force = new double[dimension];
    }

    /** Returns {@link #mapped}, with room for a point. */
    double[] roomForMapped() {
        if (mapped.length == 0) {
            mapped = new double[force.length];
        }
        return mapped;
    }

    /** Returns the log density in the coordinates of the trajectory. */
    double logDensity() {
        return position.logDensity() + logJacobian;
    }

    void copyFrom(PhasePoint other) {
        if (other.mapped.length > 0) {
            System.arraycopy(other.mapped, 0, roomForMapped(), 0, force.length);
        }
        logJacobian = other.logJacobian;
        position.copyFrom(other.position);
        System.arraycopy(other.force, 0, force, 0, force.length);
        energy = other.energy;
    }

    /** Takes over the state of another, which gets this one's arrays as scratch space. */
    void takeFrom(PhasePoint other) {
        Position freePosition = position;
        double[] freeForce = force;
        double[] freeMapped = mapped;
        position = other.position;
        mapped = other.mapped;
        logJacobian = other.logJacobian;
        force = other.force;
        energy = other.energy;
        other.position = freePosition;
        other.force = freeForce;
        other.mapped = freeMapped;
    }
}
