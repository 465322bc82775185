package io.zhat.sampling;

import io.zhat.draws.DrawsLayout;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.model.Variable;
import java.io.Serializable;
import java.util.List;

/**
 * All that decides a sample run's numbers, besides its model.
 *
 * @param draws kept for each chain
 * @param moments whether the variables that are not stored get their means and spreads
 */
public record ChainPlan(ChainSettings settings, long seed, int chains, int draws, Kept kept, boolean moments)
        implements Serializable {
    DrawsLayout layout() {
        return new DrawsLayout(Chain.SAMPLER_COLUMNS, kept.stored());
    }

    /** Returns the variables that have moments only. */
    List<Variable> streamed() {
        return moments ? kept.rest() : List.of();
    }
}
