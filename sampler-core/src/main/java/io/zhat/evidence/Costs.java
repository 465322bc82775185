package io.zhat.evidence;

import io.zhat.model.Model;

/** Rough nanoseconds, from counts of operations. They size the work, and unlike a clock they repeat. */
final class Costs {
    private Costs() {}

    /** Returns the cost of an evaluation, with what a sampler does around it. */
    static double evaluation(Model model) {
        return model.gradientCost() + 150 + 20.0 * model.dimension();
    }
}
