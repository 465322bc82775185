package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The built-in kernels. A line here makes one known to the command line, the Java API and the exports. */
@Internal
public enum Method implements Kernel.Factory {
    NUTS(Nuts::adaptive, true, "nuts"),
    HMC(Hmc::adaptive, true, "static"),
    MH(AdaptiveMetropolis::new, false, ""),
    SLICE(Slice::adaptive, false, ""),
    GIBBS(MetropolisWithinGibbs::new, false, "");

    @SuppressWarnings("ImmutableEnumChecker") // A method reference has no state.
    private final Kernel.Factory factory;

    private final boolean usesGradient;

    private final String engine;

    /** The engine is a word of CmdStan's CSV files, and only a kernel with trajectories has one. */
    Method(Kernel.Factory factory, boolean usesGradient, String engine) {
        this.factory = factory;
        this.usesGradient = usesGradient;

        this.engine = engine;
    }

    /** Returns the method with this {@link #label()}. */
    public static Optional<Method> named(String label) {
        return Arrays.stream(values())
                .filter(method -> method.label().equals(label))
                .findFirst();
    }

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
        return factory.create(target, settings);
    }

    @Override
    public Kernel.Factory forModel(Model model) {
        if (this == GIBBS && model instanceof GibbsModel own) {
            return new Gibbs(own.blocks()).forModel(model);
        }
        return this == MH && model instanceof MetropolisModel own ? MetropolisHastings.of(own.proposal()) : this;
    }

    @Override
    public boolean usesGradient() {
        return usesGradient;
    }

    /** Returns whether its transitions report leapfrog steps, divergences and an energy. */
    public boolean hasTrajectories() {
        return !engine.isEmpty();
    }

    /** Returns the name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Optional<String> engine() {
        return hasTrajectories() ? Optional.of(engine) : Optional.empty();
    }
}
