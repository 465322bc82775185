package io.zhat.mcmc;

/** A position on a trajectory, with the gradient in the metric's whitened coordinates and the total energy. */
final class Phase {
    Position position;
    double[] force;
    double energy;

    Phase(int dimension) {
        position = new Position(dimension);
        force = new double[dimension];
    }

    void copyFrom(Phase other) {
        position.copyFrom(other.position);
        System.arraycopy(other.force, 0, force, 0, force.length);
        energy = other.energy;
    }

    /** Takes over the state of another, which gets this one's arrays as scratch space. */
    void takeFrom(Phase other) {
        Position freePosition = position;
        double[] freeForce = force;
        position = other.position;
        force = other.force;
        energy = other.energy;
        other.position = freePosition;
        other.force = freeForce;
    }
}
