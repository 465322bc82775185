package io.zhat.api;

import io.zhat.Internal;
import io.zhat.derivative.GradientCheck;
import io.zhat.direct.Batches;
import io.zhat.direct.Caveats;
import io.zhat.direct.Integration;
import io.zhat.direct.PriorDraws;
import io.zhat.direct.VariateDraws;
import io.zhat.em.MonteCarloEm;
import io.zhat.evidence.EvidenceMethod;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.laplace.Approximation;
import io.zhat.laplace.LaplaceMethod;
import io.zhat.linalg.RunningCovariance;
import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.table.Backend;
import io.zhat.table.ThreadBackend;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import io.zhat.variate.Variate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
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
 * differences. Doubts about the numbers are not thrown: see {@link Result#isReliable()}.
 */
public final class Zhat {
    private final Backend backend;
    private final @Nullable Long seed;
    private final Generator generator;

    private Zhat(Backend backend, @Nullable Long seed, Generator generator) {
        this.backend = backend;
        this.seed = seed;
        this.generator = generator;
    }

    /** Returns one that works on as many threads as there are processors. No thread outlives a call. */
    public static Zhat onThreads() {
        return onThreads(Runtime.getRuntime().availableProcessors());
    }

    /** Returns one that works on so many threads. */
    public static Zhat onThreads(int threads) {
        if (threads < 1) {
            throw new BadInputException("threads must be 1 or more, not " + threads);
        }
        return on(new ThreadBackend(threads));
    }

    /** Is for zhat's Spark module alone. */
    @Internal
    public static Zhat on(Backend backend) {
        return new Zhat(backend, null, Generator.XOSHIRO);
    }

    /** Returns a copy whose every call uses this seed. Without one, each call takes a new seed at random. */
    public Zhat withSeed(long fixed) {
        return new Zhat(backend, fixed, generator);
    }

    /** Returns a copy that draws your variates, proposals and envelopes with this generator. Chains do not use it. */
    public Zhat withGenerator(Generator chosen) {
        return new Zhat(backend, seed, chosen);
    }

    /** Draws from a model as {@link Sampling#automatic()} says. */
    public Fit sample(Model model) {
        return sample(model, Sampling.automatic());
    }

    /** Draws from a model. */
    public Fit sample(Model model, Sampling sampling) {
        return new Sampler(backend, checkedSeed(model, sampling), generator).sample(model, sampling);
    }

    /** Estimates the evidence by the method that suits the model, to a standard error of 0.02 in log Z. */
    public Evidence evidence(Model model) {
        return evidence(model, Evidence.Method.AUTO, EvidenceSettings.of(0).targetSe());
    }

    /** Estimates the evidence, until log Z has the given standard error or a budget of evaluations is spent. */
    public Evidence evidence(Model model, Evidence.Method method, double standardError) {
        EvidenceSettings settings = EvidenceSettings.of(checkedSeed(model))
                .withMethod(EvidenceMethod.valueOf(method.name()))
                .withTargetSe(standardError);
        EvidenceResult result = backend.with(model, runner -> EvidenceRun.estimate(runner, settings));
        return new Evidence(settings.seed(), result, model.observationsDigest());
    }

    /** Finds the mode and the normal approximation there, and checks its log Z by importance sampling. */
    public Laplace laplace(Model model) {
        long runSeed = checkedSeed(model);
        Approximation found = backend.with(model, runner -> LaplaceMethod.run(runner, List.of(), runSeed));
        return new Laplace(runSeed, found, Caveats.forDraws(model, found.warnings()));
    }

    /**
     * Computes a model's generated quantities anew for each draw of a fit, so that they carry both the uncertainty of the
     * parameters and their own noise.
     *
     * @param model has the parameters of the model that was fitted, and may have new data
     */
    public Fit predict(Model model, Fit fit) {
        return new Sampler(backend, nextSeed(), generator).predict(model, fit);
    }

    /** Draws the parameters from the prior, and the generated quantities from those. */
    public Fit predictFromPrior(Model model, int draws) {
        long runSeed = nextSeed();
        return new Sampler(backend, runSeed, generator)
                .independent("prior", model, PriorDraws.of(model, draws, runSeed));
    }

    /** Makes independent draws of a variate. They are named {@code x}, or {@code x[1]}, {@code x[2]}, ... for a vector. */
    public Fit draw(Variate variate, int draws) {
        long runSeed = nextSeed();
        Model model = VariateDraws.modelOf(variate);
        VariateDraws batches = new VariateDraws(variate, generator, draws, Batches.countFor(model, draws), runSeed);
        return new Sampler(backend, runSeed, generator).independent("direct", model, batches);
    }

    /** Returns the mean of a function under a distribution. The error holds if the function's variance is finite. */
    public Estimate integrate(Distribution.Surface function, Variate distribution, long draws) {
        Integration integration = new Integration(function, distribution, generator, draws, nextSeed());
        RunningCovariance moments = backend.with(VariateDraws.modelOf(distribution), integration::run);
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
        long runSeed = checkedSeed(latents.apply(start.clone()), sampling);
        List<Warning> warnings = new ArrayList<>();
        MonteCarloEm.Step step = (parameters, draws, iteration) -> {
            Sampler sampler = new Sampler(backend, RandomStream.deriveSeed(runSeed, "E step", iteration), generator);
            Fit fit = sampler.sample(latents.apply(parameters), sampling.draws(draws));
            warnings.clear();
            warnings.addAll(MonteCarloEm.doubtsAbout(fit.warnings(), draws));
            return maximiser.apply(fit);
        };
        MonteCarloEm em = new MonteCarloEm(step, start, sampling.draws, tolerance);
        warnings.addAll(em.warnings());
        return new Maximum(runSeed, em, warnings);
    }

    private long checkedSeed(Model model) {
        long runSeed = nextSeed();
        GradientCheck.verify(model, runSeed);
        return runSeed;
    }

    private long checkedSeed(Model model, Sampling sampling) {
        long runSeed = nextSeed();
        GradientCheck.verify(
                model,
                runSeed,
                (point, random) ->
                        sampling.settings(model).kernel().forModel(model).disperse(point, random));
        return runSeed;
    }

    private long nextSeed() {
        return seed != null ? seed : new SplittableRandom().nextInt(Integer.MAX_VALUE);
    }
}
