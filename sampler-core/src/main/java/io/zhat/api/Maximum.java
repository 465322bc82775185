package io.zhat.api;

import io.zhat.em.MonteCarloEm;
import io.zhat.model.Warning;
import java.util.List;
import java.util.stream.Stream;

/** The maximum that Monte Carlo EM found, and its way there. */
public final class Maximum extends Result {
    private final MonteCarloEm em;

    Maximum(long seed, MonteCarloEm em, List<Warning> warnings) {
        super(seed, warnings, null);
        this.em = em;
    }

    /** Returns the parameters, each with its Monte Carlo error. That is not the uncertainty that the data leave. */
    public List<Estimate> parameters() {
        return em.estimates().stream()
                .map(series -> new Estimate(series.mean(), series.standardError()))
                .toList();
    }

    /** Returns the parameters after each iteration. */
    public List<double[]> path() {
        return em.path().stream().map(double[]::clone).toList();
    }

    /** Returns how many draws each chain made in each iteration. */
    public List<Integer> sampleSizes() {
        return List.copyOf(em.sizes());
    }

    /** Returns the parameters and the warnings. */
    @Override
    public String toString() {
        return withWarnings(Stream.of(parameters() + " after " + em.path().size() + " iterations"));
    }
}
