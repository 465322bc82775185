package io.zhat.mcmc;

import io.zhat.model.Model;

/** A model that brings its own proposal, which the method {@code mh} then uses instead of a random walk. */
public interface MetropolisModel extends Model {
    /** Returns the proposal. */
    MarkovProposal proposal();
}
