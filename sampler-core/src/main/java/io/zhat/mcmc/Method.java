package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import java.util.Locale;

/** The built-in kernels. */
@Internal
public enum Method implements Kernel.Factory {
    /** The no-U-turn sampler. */
    NUTS,
    /** Hamiltonian Monte Carlo with a jittered path length. */
    HMC,
    /** Metropolis-Hastings with the model's own proposal if it has one, else an adaptive random walk. */
    MH,
    /** Slice sampling by stepping out and shrinking. */
    SLICE,
    /** Gibbs sampling by the model's own blocks if it has them, else Metropolis within Gibbs. */
    GIBBS;

    /** Returns the method that a model brings; else NUTS if it has a gradient, and slice sampling if not. */
    public static Method defaultFor(Model model) {
        if (model instanceof GibbsModel) {
            return GIBBS;
        }
        if (model instanceof MetropolisModel) {
            return MH;
        }
        return model.hasGradient() ? NUTS : SLICE;
    }

    @Override
    public Kernel create(Target target, ChainSettings settings) {
        if (this != HMC && settings.steps().isPresent()) {
            throw new BadInputException("steps is a setting of hmc, not of " + label());
        }
        return switch (this) {
            case NUTS -> new Nuts(target, settings);
            case HMC -> new Hmc(target, settings);
            case MH -> new RandomWalk(target, settings);
            case SLICE -> new Slice(target, settings);
            case GIBBS -> new CoordinateWalk(target, settings);
        };
    }

    @Override
    public Kernel.Factory forModel(Model model) {
        if (this == GIBBS && model instanceof GibbsModel own) {
            return Gibbs.of(own.blocks()).forModel(model);
        }
        return this == MH && model instanceof MetropolisModel own ? MetropolisHastings.of(own.proposal()) : this;
    }

    @Override
    public boolean usesGradient() {
        return this == NUTS || this == HMC;
    }

    /** Returns the name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
