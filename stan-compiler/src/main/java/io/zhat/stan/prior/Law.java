package io.zhat.stan.prior;

import io.zhat.stan.graph.Real;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** A normalised distribution of some sites, given those on which it depends. Its draws follow its density exactly. */
sealed interface Law permits ScalarLaw, SortedLaw, JointLaw, FreeLaw {
    List<Site> sites();

    /** Returns the prior trace's numbers that must be known before a draw, apart from those of the sites' transforms. */
    List<Real> needs();

    /** Returns the log density of the sites' coordinates, given that the sites have their values in {@code replay}. */
    Real logDensity(Replay replay, Real[] point, Real logJacobian);

    /** Gives the sites their values in {@code replay} and their coordinates in {@code point}. */
    void draw(UniformRandomProvider random, Replay replay, double[] point);
}
