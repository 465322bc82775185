package io.zhat.stan.backend;

import io.zhat.model.Density;

/** A log density, ready to run on any number of threads. */
public interface CompiledDensity {
    /** Returns an evaluator for one thread. It gives NaN where the program rejects the point. */
    Density newDensity();

    /** Returns roughly the nanoseconds of a gradient, as a count of operations. */
    double cost();
}
