package io.zhat.api;

import static io.zhat.model.BadInputException.require;

import io.zhat.mcmc.Block;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Gibbs;
import io.zhat.mcmc.Kernel;
import io.zhat.mcmc.MarkovProposal;
import io.zhat.mcmc.Method;
import io.zhat.mcmc.MetropolisHastings;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.variate.Distribution;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to sample: a method and its settings, such as {@code Sampling.nuts().chains(8).draws(500)}. Immutable; each
 * setting returns a copy, and refuses a bad value or one that the method has no use for with a {@link BadInputException}.
 */
public final class Sampling {
    enum Family {
        CHAINS,
        REJECTION,
        IMPORTANCE,
        SMC
    }

    final Family family;

    /** Null where there are no chains, or where the model decides. */
    private final @Nullable Named kernel;

    ChainSettings settings = ChainSettings.of(Method.NUTS);
    int chains = 4;
    int draws = 1000;
    int resample;
    List<String> keep = List.of();

    @Nullable
    Distribution proposal;

    double logBound;

    private record Named(String name, Kernel.Factory factory) {}

    private Sampling(Family family, @Nullable Named kernel) {
        this.family = family;
        this.kernel = kernel;
    }

    private static Sampling of(Method method) {
        return new Sampling(Family.CHAINS, new Named(method.label(), method));
    }

    /** Returns NUTS for a model with a gradient, and slice sampling for one without. */
    public static Sampling automatic() {
        return new Sampling(Family.CHAINS, null);
    }

    /** Returns the no-U-turn sampler. */
    public static Sampling nuts() {
        return of(Method.NUTS);
    }

    /** Returns Hamiltonian Monte Carlo. */
    public static Sampling hmc() {
        return of(Method.HMC);
    }

    /** Returns random-walk Metropolis, whose step adapts unless {@link #stepSize} fixes it. */
    public static Sampling metropolis() {
        return of(Method.MH);
    }

    /** Returns Metropolis-Hastings with your proposal, which may be asymmetric or independent of the current point. */
    public static Sampling metropolis(MarkovProposal proposal) {
        return new Sampling(Family.CHAINS, new Named(Method.MH.label(), MetropolisHastings.of(proposal)));
    }

    /** Returns slice sampling by stepping out and shrinking. */
    public static Sampling slice() {
        return of(Method.SLICE);
    }

    /** Returns Gibbs sampling by these blocks. With none: by the model's own, or else Metropolis within Gibbs. */
    public static Sampling gibbs(Block... blocks) {
        return blocks.length == 0
                ? of(Method.GIBBS)
                : new Sampling(Family.CHAINS, new Named(Method.GIBBS.label(), Gibbs.of(blocks)));
    }

    /** Returns rejection sampling under an envelope that zhat fits. It is for models of few parameters. */
    public static Sampling rejection() {
        return new Sampling(Family.REJECTION, null);
    }

    /**
     * Returns rejection sampling under your envelope. The run fails if it finds a point above that.
     *
     * @param envelope over all the parameters in order, on their declared scale
     * @param logBound at least the model's log density minus the envelope's, everywhere
     */
    public static Sampling rejection(Distribution envelope, double logBound) {
        require(Double.isFinite(logBound), "the log bound must be finite", logBound);
        return rejection().with(copy -> {
            copy.proposal = envelope;
            copy.logBound = logBound;
        });
    }

    /** Returns importance sampling from a proposal that zhat fits. */
    public static Sampling importance() {
        return new Sampling(Family.IMPORTANCE, null);
    }

    /**
     * Returns importance sampling from your proposal.
     *
     * @param proposal over all the parameters in order, on their declared scale; it need not be normalised, and must have
     *     mass wherever the model has
     */
    public static Sampling importance(Distribution proposal) {
        return importance().with(copy -> copy.proposal = proposal);
    }

    /** Returns tempered sequential Monte Carlo, which is for models with several modes. */
    public static Sampling smc() {
        return new Sampling(Family.SMC, null);
    }

    /** Sets the number of chains, by default 4. A method without chains makes this many times {@link #draws} draws. */
    public Sampling chains(int count) {
        require(count >= 1, "chains must be 1 or more", count);
        return with(copy -> copy.chains = count);
    }

    /** Sets the number of draws that each chain keeps, by default 1000. */
    public Sampling draws(int count) {
        require(count >= 1, "draws must be 1 or more", count);
        return with(copy -> copy.draws = count);
    }

    /** Keeps and summarises only these variables. */
    public Sampling keep(String... variables) {
        return with(copy -> copy.keep = List.of(variables));
    }

    /** Turns weighted draws into so many of equal weight. The summaries remain those of the weighted draws. */
    public Sampling resample(int count) {
        require(count >= 1, "resample must be 1 or more", count);
        if (family != Family.IMPORTANCE && family != Family.SMC) {
            throw new BadInputException("resample is for the weighted draws of importance sampling and SMC");
        }
        return with(copy -> copy.resample = count);
    }

    /** Fixes the number of warm-up transitions, which is otherwise the method's own. */
    public Sampling warmup(int transitions) {
        return tuned("warmup", settings.withWarmup(transitions));
    }

    /** Keeps one transition in {@code period}. */
    public Sampling thin(int period) {
        return tuned("thin", settings.withThin(period));
    }

    /** Fixes the step of Metropolis, HMC or NUTS, or the width of a slice, on the unconstrained scale. */
    public Sampling stepSize(double size) {
        return tuned("stepSize", settings.withStepSize(size));
    }

    /** Fixes the number of leapfrog steps of HMC. */
    public Sampling steps(int count) {
        return tuned("steps", settings.withSteps(count));
    }

    /** Sets the mean acceptance at which warm-up aims. A higher one gives smaller steps and fewer divergences. */
    public Sampling adaptDelta(double acceptance) {
        return tuned("adaptDelta", settings.withAdaptDelta(acceptance));
    }

    /** Limits a trajectory of NUTS to so many doublings, by default 10. */
    public Sampling maxDepth(int doublings) {
        return tuned("maxDepth", settings.withMaxDepth(doublings));
    }

    /** Starts one parameter of every chain at a value on its declared scale, and not at random. */
    public Sampling init(String parameter, double... elements) {
        Map<String, double[]> values = new HashMap<>(settings.init(0));
        values.put(parameter, elements.clone());
        return tuned("init", settings.withInits(List.of(values)));
    }

    /** Returns a block for {@link #gibbs} in which this kernel updates some coordinates, counted from 0. */
    public Block asBlock(int... coordinates) {
        if (kernel == null) {
            throw new BadInputException("a block needs a kernel by name: nuts, hmc, metropolis, slice or gibbs");
        }
        return Block.of(settings.withKernel(kernel.factory()), coordinates);
    }

    long totalDraws() {
        return (long) chains * draws;
    }

    String name(Model model) {
        return family == Family.CHAINS ? kernel(model).name() : family.name().toLowerCase(Locale.ROOT);
    }

    ChainSettings settings(Model model) {
        List<String> parameters = model.variables().stream()
                .filter(variable -> variable.role() == Variable.Role.PARAMETER)
                .map(Variable::name)
                .toList();
        for (String name : settings.init(0).keySet()) {
            if (!parameters.contains(name)) {
                throw new BadInputException(
                        "cannot start \"" + name + "\": the parameters are " + String.join(", ", parameters));
            }
        }
        return settings.withKernel(kernel(model).factory());
    }

    private Named kernel(Model model) {
        if (kernel != null) {
            return kernel;
        }
        Method method = Method.defaultFor(model);
        return new Named(method.label(), method);
    }

    private Sampling tuned(String setting, ChainSettings changed) {
        if (family != Family.CHAINS) {
            throw new BadInputException(setting + " is for Markov chains, and this method has none");
        }
        return with(copy -> copy.settings = changed);
    }

    private Sampling with(Consumer<Sampling> change) {
        Sampling copy = new Sampling(family, kernel);
        copy.settings = settings;
        copy.chains = chains;
        copy.draws = draws;
        copy.resample = resample;
        copy.keep = keep;
        copy.proposal = proposal;
        copy.logBound = logBound;
        change.accept(copy);
        return copy;
    }
}
