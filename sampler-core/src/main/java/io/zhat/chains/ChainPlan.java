package io.zhat.chains;

import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Kept;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.model.Variable;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A specification of chains, as tasks take it along.
 *
 * @param draws kept for each chain
 * @param streamed the variables that are not stored, but get their means and spreads
 */
public record ChainPlan(ChainSettings settings, long seed, int chains, int draws, Kept kept, List<Variable> streamed)
        implements Serializable {
    /** Takes a model's variables, and the starting values that go with it. */
    public static ChainPlan of(Specification run, List<Variable> variables, List<Map<String, double[]>> inits) {
        boolean moments = run.get(Settings.MOMENTS_ONLY);
        Kept kept = moments ? Kept.only(variables, run.get(Settings.KEEP)) : Kept.of(variables, run.get(Settings.KEEP));
        return new ChainPlan(
                Settings.ofChains(run).withInits(inits),
                run.seed(),
                run.get(Settings.CHAINS),
                run.get(Settings.DRAWS),
                kept,
                moments ? kept.rest() : List.of());
    }

    public DrawsLayout layout() {
        return new DrawsLayout(Chain.SAMPLER_COLUMNS, kept.stored());
    }
}
