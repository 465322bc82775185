package io.zhat.stan.backend;

import io.zhat.model.Density;
import io.zhat.stan.runtime.Executable;

/** A log density, ready to run on any number of threads. */
public record CompiledDensity(Executable executable) {
    /** Returns an evaluator for one thread. It gives NaN where the program rejects the point. */
    public Density newDensity() {
        return executable.newDensity();
    }

    /** Returns roughly the nanoseconds of a gradient, as a count of operations. */
    public double cost() {
        return executable.cost(0);
    }
}
