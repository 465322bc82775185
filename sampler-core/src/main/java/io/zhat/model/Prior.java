package io.zhat.model;

import io.zhat.Internal;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A distribution over a model's unconstrained coordinates that is as wide as its prior. It must integrate to one, and
 * its draws must follow its density exactly: annealing from it gives Z only then.
 */
public interface Prior {
    /** Returns the normalised log density, Jacobian included. It has a gradient if the model has. */
    Density newDensity();

    /** Overwrites {@code point} with an independent draw. Several threads may call this at once. */
    void draw(UniformRandomProvider random, double[] point);

    /** Returns false if some parameter has no prior to draw from, and a wide distribution stands in for it. */
    default boolean isComplete() {
        return true;
    }

    /** Returns whether the model has a prior for all of its parameters. */
    @Internal
    static boolean isCompleteIn(Model model) {
        return model.prior().filter(Prior::isComplete).isPresent();
    }
}
