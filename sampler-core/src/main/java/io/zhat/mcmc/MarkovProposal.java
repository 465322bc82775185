package io.zhat.mcmc;

import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A user's proposal for Metropolis-Hastings, over unconstrained coordinates. It may be asymmetric, or ignore where the
 * chain stands. Chains share it, so it keeps no state.
 */
public interface MarkovProposal extends Serializable {
    /** Overwrites {@code to} with a draw from q(to | from), and leaves {@code from} unchanged. */
    void draw(double[] from, UniformRandomProvider random, double[] to);

    /** Returns log q(to | from), up to a constant. A symmetric proposal may return 0. */
    double logDensity(double[] from, double[] to);
}
