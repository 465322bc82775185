package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Tuning;

/**
 * One step of Hamiltonian dynamics, with momenta in the metric's whitened coordinates. A step must keep volume, and a step
 * in the other direction must undo it. Its accuracy then decides only how fast a chain mixes.
 */
@Internal
public interface Integrator {
    /** Sets the parameters of later steps, whose size is {@code fraction} of the tuned one. */
    void tune(Tuning tuning, double fraction);

    /** Puts {@code phase} at {@code position} with the given momentum. */
    void place(Position position, double[] momentum, PhasePoint phase);

    /**
     * Makes one step. The energy after it is infinite or NaN if it failed. Either pair may be one object.
     *
     * @param direction 1 for forward in time, -1 for backward
     */
    void step(int direction, PhasePoint from, double[] momentum, PhasePoint to, double[] newMomentum);
}
