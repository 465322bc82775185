package io.zhat.api;

import static io.zhat.model.BadInputException.require;

import io.zhat.mcmc.Block;
import io.zhat.mcmc.FixedParam;
import io.zhat.mcmc.Gibbs;
import io.zhat.mcmc.Kernel;
import io.zhat.mcmc.MarkovProposal;
import io.zhat.mcmc.MetropolisHastings;
import io.zhat.methods.RunFolders;
import io.zhat.model.BadInputException;
import io.zhat.spec.Family;
import io.zhat.spec.Goal;
import io.zhat.spec.Setting;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.spec.UserCode;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to sample: a method and its settings, such as {@code Sampling.nuts().chains(8).draws(500)}. Immutable; each
 * setting returns a copy, and refuses a bad value or one that the method has no use for with a {@link BadInputException}.
 */
public final class Sampling {
    final Specification specification;

    private Sampling(Specification specification) {
        this.specification = specification;
    }

    /** Returns any method of {@code zhat sample} by its name there, such as {@code nuts}. */
    public static Sampling method(String name) {
        return new Sampling(Specification.of(Goal.SAMPLE, name));
    }

    /** Returns NUTS for a model with a gradient, and slice sampling for one without. */
    public static Sampling automatic() {
        return method(Specification.AUTO);
    }

    /** Returns the no-U-turn sampler. */
    public static Sampling nuts() {
        return method("nuts");
    }

    /** Returns Hamiltonian Monte Carlo. */
    public static Sampling hmc() {
        return method("hmc");
    }

    /** Returns random-walk Metropolis, whose step adapts unless {@link #stepSize} fixes it. */
    public static Sampling metropolis() {
        return method("mh");
    }

    /** Returns Metropolis-Hastings with your proposal, which may be asymmetric or independent of the current point. */
    public static Sampling metropolis(MarkovProposal proposal) {
        return metropolis().with(MetropolisHastings.of(proposal), null, 0);
    }

    /** Returns slice sampling by stepping out and shrinking. */
    public static Sampling slice() {
        return method("slice");
    }

    /** Returns Gibbs sampling by these blocks. With none: by the model's own, or else Metropolis within Gibbs. */
    public static Sampling gibbs(Block... blocks) {
        return blocks.length == 0 ? method("gibbs") : gibbs().with(Gibbs.of(blocks), null, 0);
    }

    /** Returns chains that stay at their {@link #init} values, and only draw the generated quantities. */
    public static Sampling fixedParam() {
        return method(FixedParam.NAME);
    }

    /** Returns rejection sampling under an envelope that zhat fits. It is for models of few parameters. */
    public static Sampling rejection() {
        return method("rejection");
    }

    /**
     * Returns rejection sampling under your envelope. The run fails if it finds a point above that.
     *
     * @param envelope over all the parameters in order, on their declared scale
     * @param logBound at least the model's log density minus the envelope's, everywhere
     */
    public static Sampling rejection(Distribution envelope, double logBound) {
        require(Double.isFinite(logBound), "the log bound must be finite", logBound);
        return rejection().with(null, envelope, logBound);
    }

    /** Returns importance sampling from a proposal that zhat fits. */
    public static Sampling importance() {
        return method("importance");
    }

    /**
     * Returns importance sampling from your proposal.
     *
     * @param proposal over all the parameters in order, on their declared scale; it need not be normalised, and must have
     *     mass wherever the model has
     */
    public static Sampling importance(Distribution proposal) {
        return importance().with(null, proposal, 0);
    }

    /** Returns tempered sequential Monte Carlo, which is for models with several modes. */
    public static Sampling smc() {
        return method("smc");
    }

    /** Returns parallel tempering, which is for models with several modes and needs no gradient. */
    public static Sampling tempering() {
        return method("tempering");
    }

    /** Returns nested sampling, which also passes phase transitions and plateaus, and needs no gradient. */
    public static Sampling nested() {
        return method("nested");
    }

    /** Sets the number of chains, by default 4. A method without chains makes this many times {@link #draws} draws. */
    public Sampling chains(int count) {
        return with(Settings.CHAINS, count);
    }

    /** Sets the number of draws that each chain keeps, by default 1000. */
    public Sampling draws(int count) {
        return with(Settings.DRAWS, count);
    }

    /** Keeps and summarises only these variables. */
    public Sampling keep(String... variables) {
        return with(Settings.KEEP, List.of(variables));
    }

    /** Turns weighted draws into so many of equal weight. The summaries remain those of the weighted draws. */
    public Sampling resample(int count) {

        return with(Settings.RESAMPLE, count);
    }

    /** Multiplies the search for mass that comes before weighted draws. The default is 1. */
    public Sampling effort(double multiple) {
        return with(Settings.EFFORT, multiple);
    }

    /** Fixes the number of warm-up transitions, which is otherwise the method's own. */
    public Sampling warmup(int transitions) {
        return with(Settings.WARMUP, transitions);
    }

    /** Keeps one transition in {@code period}. */
    public Sampling thin(int period) {
        return with(Settings.THIN, period);
    }

    /** Fixes the step of Metropolis, HMC or NUTS, or the width of a slice, on the unconstrained scale. */
    public Sampling stepSize(double size) {
        return with(Settings.STEP_SIZE, size);
    }

    /** Fixes the number of leapfrog steps of HMC. */
    public Sampling steps(int count) {
        return with(Settings.STEPS, count);
    }

    /** Sets the mean acceptance at which warm-up aims. A higher one gives smaller steps and fewer divergences. */
    public Sampling adaptDelta(double acceptance) {
        return with(Settings.ADAPT_DELTA, acceptance);
    }

    /** Limits a trajectory of NUTS to so many doublings, by default 10. */
    public Sampling maxDepth(int doublings) {
        return with(Settings.MAX_DEPTH, doublings);
    }

    /** Lets so many threads share each gradient of a Stan model whose rows are sharded. It changes no number. */
    public Sampling threadsPerChain(int count) {
        return with(Settings.THREADS_PER_CHAIN, count);
    }

    /** Starts one parameter of every chain at a value on its declared scale, and not at random. */
    public Sampling init(String parameter, double... elements) {
        Map<String, List<Double>> values = new TreeMap<>();
        specification.get(Settings.INIT).stream().limit(1).forEach(start -> values.putAll(start.values()));
        values.put(parameter, Arrays.stream(elements).boxed().toList());
        return with(Settings.INIT, List.of(new StartingValues(Zhat.GIVEN_STARTS, values)));
    }

    /** Gives starting values by parameter, at which the chains take turns. An empty map is the unconstrained origin. */
    public Sampling inits(List<Map<String, double[]>> starts) {
        return with(Settings.INIT, Zhat.starts(starts));
    }

    /** Starts the chains at draws of an earlier fit, such as {@link Zhat#pathfinder} gives. */
    public Sampling initFrom(Fit earlier) {
        return with(Settings.INIT, earlier.starts());
    }

    /** Starts the chains at draws of the run in a folder, or at the mode that it found. */
    public Sampling initFrom(String folder) {
        return with(Settings.INIT, RunFolders.find().starts(folder));
    }

    /** Keeps the metric and the step size of the run in a folder. The warm-up then only lets the chains settle. */
    public Sampling metricFrom(String folder) {
        return with(Settings.TUNING, RunFolders.find().tuning(folder));
    }

    /** Sets the form of the metric: {@code auto}, {@code unit}, {@code diagonal}, {@code low-rank} or {@code dense}. */
    public Sampling metric(String form) {
        return with(Settings.METRIC, form);
    }

    /** Keeps the draws of the warm-up too, for {@link Fit#warmupDraws}. */
    public Sampling saveWarmup() {
        return with(Settings.SAVE_WARMUP, true);
    }

    /** Gives means and spreads, and keeps no draws, of the variables that {@link #keep} does not name. */
    public Sampling momentsOnly() {
        return with(Settings.MOMENTS_ONLY, true);
    }

    /** Returns a block for {@link #gibbs} in which this kernel updates some coordinates, counted from 0. */
    public Block asBlock(int... coordinates) {
        if (specification.family() != Family.CHAINS || specification.method().equals(Specification.AUTO)) {
            throw new BadInputException("a block needs a kernel by name: nuts, hmc, metropolis, slice or gibbs");
        }
        return Block.of(Settings.ofChains(specification), coordinates);
    }

    private <T> Sampling with(Setting<T> setting, T value) {
        return new Sampling(specification.with(setting, value));
    }

    private Sampling with(Kernel.@Nullable Factory kernel, @Nullable Distribution proposal, double logBound) {
        return new Sampling(specification.with(new UserCode(kernel, proposal, logBound, Generator.XOSHIRO)));
    }
}
