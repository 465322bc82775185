package io.zhat.api;

import io.zhat.Internal;
import io.zhat.direct.Batches;
import io.zhat.direct.Integration;
import io.zhat.direct.VariateDraws;
import io.zhat.em.MonteCarloEm;
import io.zhat.linalg.RunningCovariance;
import io.zhat.methods.DirectRuns;
import io.zhat.methods.Posterior;
import io.zhat.methods.Run;
import io.zhat.methods.RunFolders;
import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.run.HeapStore;
import io.zhat.run.Monitor;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.spec.UserCode;
import io.zhat.task.ModelRunner;
import io.zhat.task.RunFailure;
import io.zhat.task.Runner;
import io.zhat.task.ThreadRunner;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import io.zhat.variate.Variate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs models, on threads or on Spark. Immutable and safe to share.
 *
 * <pre>{@code
 * Zhat zhat = Zhat.onThreads().withSeed(1);
 * Estimate bias = zhat.sample(coin).mean("bias");
 * Estimate logZ = zhat.evidence(coin).logZ();
 * }</pre>
 *
 * <p>A result depends on the seed alone, never on where or on how many cores it was computed. Every method throws a
 * {@link BadInputException} for a fault in the model or the arguments, such as a gradient that disagrees with finite
 * differences. Doubts about the numbers are not thrown: see {@link Result#isReliable()}. Interrupting the calling
 * thread stops a run with a {@link java.util.concurrent.CancellationException}.
 */
public final class Zhat {
    static final String GIVEN_STARTS = "the starting values";

    final Runner runner;
    private final Supplier<Store> memory;
    private final Supplier<RunFolders> folders;
    private final @Nullable Long seed;
    private final Generator generator;
    private final @Nullable Output output;

    private Zhat(
            Runner runner,
            Supplier<Store> memory,
            Supplier<RunFolders> folders,
            @Nullable Long seed,
            Generator generator,
            @Nullable Output output) {
        this.runner = runner;
        this.memory = memory;
        this.folders = folders;
        this.seed = seed;
        this.generator = generator;
        this.output = output;
    }

    /** Returns one that works on as many threads as there are processors. No thread outlives a call. */
    public static Zhat onThreads() {
        return onThreads(Runtime.getRuntime().availableProcessors());
    }

    /** Returns one that works on so many threads. */
    public static Zhat onThreads(int threads) {
        return on(new ThreadRunner(threads), () -> new HeapStore(""), RunFolders::find);
    }

    /** Is for zhat's Spark module alone. */
    @Internal
    public static Zhat on(Runner runner, Supplier<Store> memory, Supplier<RunFolders> folders) {
        return new Zhat(runner, memory, folders, null, Generator.XOSHIRO, null);
    }

    /** Returns a copy whose every call uses this seed. Without one, each call takes a new seed at random. */
    public Zhat withSeed(long fixed) {
        return new Zhat(runner, memory, folders, fixed, generator, output);
    }

    /** Returns a copy that draws your variates, proposals and envelopes with this generator. Chains do not use it. */
    public Zhat withGenerator(Generator chosen) {
        return new Zhat(runner, memory, folders, seed, chosen, output);
    }

    /**
     * Returns a copy that samples, estimates and predicts into a run folder, with checkpoints. That needs the artifact
     * {@code spark-driver}, though not Spark.
     */
    public Zhat withOutput(Output folder) {
        return new Zhat(runner, memory, folders, seed, generator, folder);
    }

    /**
     * Finishes the run in a folder, with the model and the settings that the folder holds. For a model or a kernel of
     * your own code, or to extend a run, see {@link Output#resume}.
     *
     * @return a {@link Fit}, an {@link Evidence} or a {@link Laplace}
     */
    public Result resume(String folder) {
        RunResult run = unwrapping(() -> folders.get().resume(runner, folder));
        return switch (run.specification().family()) {
            case LAPLACE -> new Laplace(run);
            case EVIDENCE -> new Evidence(run, this);
            default -> new Fit(run, this);
        };
    }

    /** Draws from a model as {@link Sampling#automatic()} says. */
    public Fit sample(Model model) {
        return sample(model, Sampling.automatic());
    }

    /** Draws from a model. */
    public Fit sample(Model model, Sampling sampling) {
        return new Fit(run(sampling.specification, model, List.of()), this);
    }

    /** Estimates the evidence by the method that suits the model, to a standard error of 0.02 in log Z. */
    public Evidence evidence(Model model) {
        return evidence(model, Estimation.automatic());
    }

    /** Estimates the evidence, until log Z has the given standard error or a budget of evaluations is spent. */
    public Evidence evidence(Model model, Evidence.Method method, double standardError) {
        return evidence(model, Estimation.by(method).targetSe(standardError));
    }

    /** Estimates the evidence. */
    public Evidence evidence(Model model, Estimation estimation) {
        return new Evidence(run(estimation.specification, model, List.of()), this);
    }

    /** Finds the mode and the normal approximation there, and checks its log Z by importance sampling. */
    public Laplace laplace(Model model) {
        return laplace(model, List.of());
    }

    /** Does the same, and starts the search for the mode at values as {@link Sampling#inits} takes them. */
    public Laplace laplace(Model model, List<Map<String, double[]>> starts) {
        return laplace(model, starts, false);
    }

    /** Does the same, and if asked normalises the prior as {@link Estimation#normalisePriors()} does. */
    public Laplace laplace(Model model, List<Map<String, double[]>> starts, boolean normalisePriors) {
        Specification asked = Specification.of(Goal.LAPLACE, "laplace").with(Settings.INIT, starts(starts));
        return new Laplace(
                run(normalisePriors ? asked.with(Settings.NORMALISE_PRIORS, true) : asked, model, List.of()));
    }

    /** Makes quick approximate draws by Pathfinder, from four paths. They are weighted, and Pareto's k-hat judges them. */
    public Fit pathfinder(Model model) {
        return new Fit(run(Specification.of(Goal.PATHFINDER, "pathfinder"), model, List.of()), this);
    }

    /** Does the same with so many paths and draws for each. The paths take turns at the {@code starts}, if there are any. */
    public Fit pathfinder(Model model, int paths, int draws, List<Map<String, double[]>> starts) {
        Specification asked = Specification.of(Goal.PATHFINDER, "pathfinder")
                .with(Settings.PATHS, paths)
                .with(Settings.DRAWS, draws)
                .with(Settings.INIT, starts(starts));
        return new Fit(run(asked, model, List.of()), this);
    }

    /**
     * Computes a model's generated quantities anew for each draw of a fit, so that they carry both the uncertainty of the
     * parameters and their own noise.
     *
     * @param model has the parameters of the model that was fitted, and may have new data
     */
    public Fit predict(Model model, Fit fit) {
        return predict(model, fit, List.of());
    }

    /** Does the same, and keeps only the named variables. */
    public Fit predict(Model model, Fit fit, List<String> keep) {
        return predict(
                Specification.of(Goal.PREDICT, "posterior").with(Settings.KEEP, keep), List.of(model), List.of(fit));
    }

    /**
     * Averages the predictions of several models by their posterior probabilities.
     *
     * @param fits one for each model, each with a log Z, such as {@link Evidence#fit} gives
     * @param priorProbabilities of the models on any scale, or none for equal ones
     * @param keep the variables to average, or none for the generated quantities that all the models have
     */
    public Fit predict(List<Model> models, List<Fit> fits, List<Double> priorProbabilities, List<String> keep) {
        BadInputException.require(
                fits.size() >= 2 && models.size() == fits.size(),
                "there must be two or more fits, and as many models",
                models.size());
        return predict(
                Specification.of(Goal.PREDICT, "average")
                        .with(Settings.PRIOR_PROBABILITIES, priorProbabilities)
                        .with(Settings.KEEP, keep),
                models,
                fits);
    }

    /** Draws in memory are worked on where they are. Those that executors hold can be read by no task of another store. */
    private Fit predict(Specification specification, List<Model> models, List<Fit> fits) {
        Fit first = fits.stream()
                .filter(fit -> fit.stored().source().holdsShares())
                .findFirst()
                .orElse(fits.get(0));
        if (output != null && first.stored().source().holdsShares()) {
            throw new BadInputException(
                    "on Spark, a prediction into a run folder needs fits that have run folders too");
        }
        Zhat near = output != null || first.folder().isPresent()
                ? this
                : new Zhat(first.maker.runner, first.maker.memory, folders, seed, generator, null);
        List<Posterior> from = IntStream.range(0, fits.size())
                .mapToObj(i -> fits.get(i).toPredict("fit " + (i + 1), models.get(i)))
                .toList();
        return new Fit(near.run(specification, models.get(0), from), near);
    }

    /** Predicts from chains in CmdStan's CSV files. That needs the artifact {@code spark-driver}, though not Spark. */
    public Fit predictFromStanCsv(Model model, List<String> files) {
        BadInputException.require(!files.isEmpty(), "there must be a file for each chain", files.size());
        Posterior chains = new Posterior(
                String.join(", ", files), model, folders.get().readStanCsv(files), List.of(), Optional.empty());
        Zhat near = output != null
                ? this
                : on(ThreadRunner.onAllCores(), () -> new HeapStore(""), folders)
                        .withSeed(nextSeed());
        return new Fit(near.run(Specification.of(Goal.PREDICT, "posterior"), model, List.of(chains)), near);
    }

    /** Draws the parameters from the prior, and the generated quantities from those. */
    public Fit predictFromPrior(Model model, int draws) {
        return predictFromPrior(model, draws, List.of());
    }

    /** Does the same, and keeps only the named variables. */
    public Fit predictFromPrior(Model model, int draws, List<String> keep) {
        return new Fit(
                run(
                        Specification.of(Goal.PREDICT, "prior")
                                .with(Settings.DRAWS, draws)
                                .with(Settings.KEEP, keep),
                        model,
                        List.of()),
                this);
    }

    /** Makes independent draws of a variate. They are named {@code x}, or {@code x[1]}, {@code x[2]}, ... for a vector. */
    public Fit draw(Variate variate, int draws) {
        long runSeed = nextSeed();
        Model model = VariateDraws.modelOf(variate);
        VariateDraws batches = new VariateDraws(variate, generator, draws, Batches.countFor(model, draws), runSeed);
        Specification direct = new Specification(Goal.SAMPLE, "direct", runSeed, Map.of(), UserCode.NONE);
        return new Fit(
                unwrapping(() -> inMemory(new Run(direct, model, DirectRuns.independent(direct, model, batches)))),
                this);
    }

    /** Returns the mean of a function under a distribution. The error holds if the function's variance is finite. */
    public Estimate integrate(Distribution.Surface function, Variate distribution, long draws) {
        Integration integration = new Integration(function, distribution, generator, draws, nextSeed());
        RunningCovariance moments = integration.run(runner);
        return new Estimate(moments.mean()[0], Math.sqrt(moments.variance(0) / (double) (draws - 1)));
    }

    /** Returns the integral of a function over a box, of which {@code sides} has one finite interval for each axis. */
    public Estimate integrate(Distribution.Surface function, List<Bounds> sides, long draws) {
        Distribution box = Distribution.independent(sides.stream()
                .map(side -> Distribution.uniform(side.lower(), side.upper()))
                .toArray(Distribution[]::new));
        double volume =
                sides.stream().mapToDouble(side -> side.upper() - side.lower()).reduce(1, (a, b) -> a * b);
        Estimate mean = integrate(function, box, draws);
        return new Estimate(volume * mean.value(), volume * mean.standardError());
    }

    /**
     * Maximises a likelihood with latent variables by Monte Carlo EM. The sample of the E step doubles as the iterates
     * settle, until each parameter is known within the tolerance.
     *
     * @param latents gives the model of the latent variables, given the data and the current parameters
     * @param sampling how the first E step samples that model; keep only what the M step reads
     * @param maximiser the M step: gives the next parameters from those draws, usually from means of generated quantities
     * @param start the first parameters
     * @param tolerance the largest Monte Carlo standard error to accept in any parameter
     */
    public Maximum maximise(
            Function<double[], Model> latents,
            Sampling sampling,
            Function<Fit, double[]> maximiser,
            double[] start,
            double tolerance) {
        long runSeed = nextSeed();
        List<Warning> warnings = new ArrayList<>();
        MonteCarloEm.Step step = (parameters, draws, iteration) -> {
            Fit fit = new Zhat(
                            runner,
                            memory,
                            folders,
                            RandomStream.deriveSeed(runSeed, "E step", iteration),
                            generator,
                            null)
                    .sample(latents.apply(parameters), sampling.draws(draws));
            warnings.clear();
            warnings.addAll(MonteCarloEm.doubtsAbout(fit.warnings(), draws));
            return maximiser.apply(fit);
        };
        MonteCarloEm em = new MonteCarloEm(step, start, sampling.specification.get(Settings.DRAWS), tolerance);
        warnings.addAll(em.warnings());
        return new Maximum(runSeed, em, warnings);
    }

    static List<StartingValues> starts(List<Map<String, double[]>> starts) {
        return starts.stream()
                .map(values -> values.isEmpty() ? StartingValues.ORIGIN : StartingValues.of(GIVEN_STARTS, values))
                .toList();
    }

    private RunResult run(Specification asked, Model model, List<Posterior> from) {
        List<String> parameters = Variable.parametersOf(model.variables()).stream()
                .map(Variable::name)
                .toList();
        // A file of starting values may hold other names too, but in code such a name is a mistake.
        asked.get(Settings.INIT).stream()
                .flatMap(start -> start.values().keySet().stream())
                .filter(name -> !parameters.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new BadInputException(
                            "cannot start \"" + name + "\": the parameters are " + String.join(", ", parameters));
                });
        Specification specification =
                asked.withSeed(nextSeed()).with(asked.code().with(generator));
        Output folder = output;
        return unwrapping(() -> folder == null
                ? inMemory(Run.of(specification, model, from))
                : folders.get().run(runner, folder.destination, specification, model, from));
    }

    private RunResult inMemory(Run run) {
        try (ModelRunner tasks = runner.with(run.model())) {
            return run.method().apply(new Session(tasks, memory.get(), Monitor.NONE));
        }
    }

    /** A program gets back the very exception that its own model threw. */
    private static RunResult unwrapping(Supplier<RunResult> work) {
        try {
            return work.get();
        } catch (RunFailure e) {
            throw e.original();
        }
    }

    private long nextSeed() {
        return seed != null ? seed : new SplittableRandom().nextInt(Integer.MAX_VALUE);
    }
}
