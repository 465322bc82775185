package io.zhat.mcmc;

import io.zhat.Internal;

/** A position on a trajectory, with the gradient in the metric's whitened coordinates and the total energy. */
@Internal
public final class PhasePoint {
    Position position;
    double[] force;
    double energy;

    PhasePoint(int dimension) {
        position = new Position(dimension);
        force = new double[dimension];
    }

    void copyFrom(PhasePoint other) {
        position.copyFrom(other.position);
        System.arraycopy(other.force, 0, force, 0, force.length);
        energy = other.energy;
    }

    /** Takes over the state of another, which gets this one's arrays as scratch space. */
    void takeFrom(PhasePoint other) {
        Position freePosition = position;
        double[] freeForce = force;
        position = other.position;
        force = other.force;
        energy = other.energy;
        other.position = freePosition;
        other.force = freeForce;
    }
}
