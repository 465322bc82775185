package io.zhat.mcmc;

/** A point in phase space. Momentum and force are in the metric's whitened coordinates. */
final class Phase {
    final Position position;
    final double[] momentum;
    final double[] force;

    Phase(int dimension) {
        position = new Position(dimension);
        momentum = new double[dimension];
        force = new double[dimension];
    }

    void copyFrom(Phase other) {
        position.copyFrom(other.position);
        System.arraycopy(other.momentum, 0, momentum, 0, momentum.length);
        System.arraycopy(other.force, 0, force, 0, force.length);
    }
}
