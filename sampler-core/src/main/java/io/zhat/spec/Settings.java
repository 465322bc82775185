package io.zhat.spec;

import io.zhat.adapt.MetricKind;
import io.zhat.evidence.EvidenceMethod;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.FixedParam;
import io.zhat.mcmc.Kernel;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.search.SearchSettings;
import io.zhat.spec.Setting.Scope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Every setting of a run, with its default and its range. docs/commands.md says what each means to users. */
public final class Settings {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    /** Checkpoints list every chain and every repeat, and must stay small enough to write often. */
    private static final int MOST_CHAINS = 1_000_000;

    private static final int MOST_REPEATS = 100_000;

    private static final Scope SAMPLING = Scope.of("sample", Family.CHAINS, Family.WEIGHTED, Family.REJECTION);
    private static final Scope MARKOV = Scope.of("Markov chains", Family.CHAINS);
    private static final Scope ESTIMATING = Scope.of("the estimators of log Z that draw at random", Family.EVIDENCE);

    private static final Scope SEARCHING = new Scope(
            "the methods that search for mass: those of evidence, and those that give weighted draws",
            run -> run.family() == Family.EVIDENCE
                    || (run.family() == Family.WEIGHTED && run.code().proposal() == null));

    /** Methods without chains make about this many times {@link #DRAWS} draws. */
    public static final Setting<Integer> CHAINS = count("chains", SAMPLING, 4, MOST_CHAINS);

    /** Those of Pathfinder, each of which gives {@link #DRAWS} draws. Every draw is weighed against them all. */
    public static final Setting<Integer> PATHS = count("paths", Scope.of("pathfinder", Family.PATHFINDER), 4, 1000);

    /** Kept for each chain or path; or in all, from the prior. */
    public static final Setting<Integer> DRAWS = count(
            "draws",
            Scope.of(
                    "sample, pathfinder, and predictions from the prior",
                    Family.PATHFINDER,
                    Family.CHAINS,
                    Family.WEIGHTED,
                    Family.REJECTION,
                    Family.PRIOR),
            1000,
            Integer.MAX_VALUE);

    /** The variables to store, or none for all. */
    public static final Setting<List<String>> KEEP = define(
            "keep",
            new Scope(
                    "sample, pathfinder and predict",
                    run -> List.of(Goal.SAMPLE, Goal.PATHFINDER, Goal.PREDICT).contains(run.command())),
            List.of(),
            listOf(String.class::cast));

    /** Whether the variables that are not stored get their means and spreads. */
    public static final Setting<Boolean> MOMENTS_ONLY = define("moments-only", MARKOV, false, Boolean.class::cast);

    /** So many draws of equal weight take the place of the weighted ones. */
    public static final Setting<Integer> RESAMPLE = count(
            "resample",
            Scope.of("weighted draws, as of importance or smc", Family.WEIGHTED, Family.PATHFINDER),
            null,
            Integer.MAX_VALUE);

    /** Chains, or searches for the mode, take turns at these. A search for mass tries them besides its own starts. */
    public static final Setting<List<StartingValues>> INIT = define(
            "init",
            new Scope(
                    "Markov chains, laplace, pathfinder and the estimators of log Z",
                    run -> run.family() == Family.CHAINS
                            || run.command() == Goal.LAPLACE
                            || run.command() == Goal.PATHFINDER
                            || SEARCHING.holds().test(run)),
            List.of(),
            listOf(StartingValues::parse));

    /** Multiplies the search for mass, and the default budget. */
    public static final Setting<Double> EFFORT = define(
            "effort",
            SEARCHING,
            1.0,
            given -> SearchSettings.DEFAULT
                    .withEffort(((Number) given).doubleValue())
                    .effort());

    public static final Setting<Integer> WARMUP = tuning("warmup", null, Number::intValue, ChainSettings::withWarmup);
    public static final Setting<Integer> THIN = tuning("thin", 1, Number::intValue, ChainSettings::withThin);
    public static final Setting<Double> ADAPT_DELTA =
            tuning("adapt-delta", null, Number::doubleValue, ChainSettings::withAdaptDelta);
    public static final Setting<Integer> MAX_DEPTH =
            tuning("max-depth", 10, Number::intValue, ChainSettings::withMaxDepth);
    public static final Setting<Double> STEP_SIZE =
            tuning("step-size", null, Number::doubleValue, ChainSettings::withStepSize);
    public static final Setting<Integer> STEPS = tuning("steps", null, Number::intValue, ChainSettings::withSteps);
    public static final Setting<String> METRIC = define(
            "metric", MARKOV, "auto", name -> MetricKind.parse((String) name).label());
    /** The metric and the step size of an earlier run, which then stay as they are. */
    public static final Setting<EarlierTuning> TUNING = define("tuning", MARKOV, null, EarlierTuning::parse);

    public static final Setting<Boolean> SAVE_WARMUP = define("save-warmup", MARKOV, false, Boolean.class::cast);

    /** The standard error of log Z at which to stop. */
    public static final Setting<Double> TARGET_SE = number(
            "target-se",
            new Scope("evidence", run -> run.command() == Goal.EVIDENCE),
            EvidenceSettings.of(0).targetSe(),
            Number::doubleValue,
            se -> se > 0 && Double.isFinite(se),
            "a number above 0");

    /** Whether log Z includes the constant that the prior lacks. */
    public static final Setting<Boolean> NORMALISE_PRIORS = define(
            "normalise-priors",
            new Scope("evidence and laplace", run -> run.command() == Goal.EVIDENCE || run.command() == Goal.LAPLACE),
            false,
            Boolean.class::cast);

    public static final Setting<Long> MAX_EVALUATIONS =
            number("max-evaluations", ESTIMATING, null, Number::longValue, count -> count >= 1, "at least 1");
    public static final Setting<Double> MAX_SECONDS =
            number("max-seconds", ESTIMATING, null, Number::doubleValue, seconds -> seconds > 0, "above 0");

    /** The number of wholly independent estimates. */
    public static final Setting<Integer> REPEAT = count("repeat", ESTIMATING, null, MOST_REPEATS);

    /** The threads that share one gradient of a short sharded table. More than a machine has would only wait. */
    public static final Setting<Integer> THREADS_PER_CHAIN = count("threads-per-chain", MARKOV, null, 1024);

    /** Whether the command line splits the rows of a Stan model's data into blocks: auto, always or never. */
    public static final Setting<String> SHARD = define(
            "shard",
            new Scope(
                    "sample, evidence and laplace",
                    run -> run.command() != Goal.PREDICT && run.command() != Goal.PATHFINDER),
            "auto",
            word -> {
                if (!List.of("auto", "always", "never").contains((String) word)) {
                    throw new BadInputException("shard must be auto, always or never, not " + word);
                }
                return (String) word;
            });

    /** Of the models that a prediction averages, on any scale; or none for equal ones. */
    public static final Setting<List<Double>> PRIOR_PROBABILITIES = define(
            "prior-probabilities",
            Scope.of("averaging over several runs", Family.AVERAGE),
            List.of(),
            listOf(value -> ((Number) value).doubleValue()));

    /** What may change when a run is resumed, since work that is done stays valid. */
    static final List<Setting<?>> EXTENSIONS =
            List.of(DRAWS, TARGET_SE, MAX_EVALUATIONS, MAX_SECONDS, EFFORT, NORMALISE_PRIORS);

    private Settings() {}

    static List<Setting<?>> all() {
        return Collections.unmodifiableList(ALL);
    }

    /** Returns the settings of a run's chains, but for their starting values, which depend on the model. */
    public static ChainSettings ofChains(Specification run) {
        ChainSettings settings = withKernel(run)
                .withThin(run.get(THIN))
                .withMaxDepth(run.get(MAX_DEPTH))
                .withMetric(MetricKind.parse(run.get(METRIC)))
                .withSaveWarmup(run.get(SAVE_WARMUP));
        settings = run.find(WARMUP).map(settings::withWarmup).orElse(settings);
        settings = run.find(ADAPT_DELTA).map(settings::withAdaptDelta).orElse(settings);
        settings = run.find(STEP_SIZE).map(settings::withStepSize).orElse(settings);
        return run.find(STEPS).map(settings::withSteps).orElse(settings);
    }

    private static ChainSettings withKernel(Specification run) {
        Optional<EarlierTuning> earlier = run.find(TUNING);
        Kernel.Factory own = run.code().kernel();
        if (earlier.isPresent()) {
            return ChainSettings.of(earlier.get().kernelFor(run));
        } else if (run.method().equals(FixedParam.NAME)) {
            return ChainSettings.of(new FixedParam()).withWarmup(0);
        }
        return ChainSettings.of(own != null ? own : Method.named(run.method()).orElseThrow());
    }

    /** Returns the settings of a run's estimate of log Z. */
    public static EvidenceSettings ofEvidence(Specification run, Model model) {
        EvidenceSettings settings = EvidenceSettings.of(run.seed())
                .withMethod(EvidenceMethod.valueOf(run.method().toUpperCase(Locale.ROOT)))
                .withSearch(SearchSettings.DEFAULT.withEffort(run.get(EFFORT)).withHints(StartingValues.of(run, model)))
                .withTargetSe(run.get(TARGET_SE));
        settings = run.find(MAX_EVALUATIONS).map(settings::withMaxEvaluations).orElse(settings);
        return run.find(MAX_SECONDS).map(settings::withMaxSeconds).orElse(settings);
    }

    private static <T> Setting<T> define(String name, Scope scope, @Nullable T fallback, Function<Object, T> parser) {
        Setting<T> setting = new Setting<>(name, scope, fallback, parser);
        ALL.add(setting);
        return setting;
    }

    private static <T extends Number> Setting<T> number(
            String name, Scope scope, @Nullable T fallback, Function<Number, T> type, Predicate<T> range, String rule) {
        return define(name, scope, fallback, given -> {
            T value = type.apply((Number) given);
            BadInputException.require(range.test(value), name + " must be " + rule, value);
            return value;
        });
    }

    private static Setting<Integer> count(String name, Scope scope, @Nullable Integer fallback, int most) {
        return number(
                name,
                scope,
                fallback,
                Number::intValue,
                count -> count >= 1 && count <= most,
                most == Integer.MAX_VALUE ? "at least 1" : "from 1 to " + most);
    }

    /** Defines a setting whose range is for {@link ChainSettings} to judge. */
    private static <T> Setting<T> tuning(
            String name, @Nullable T fallback, Function<Number, T> type, BiConsumer<ChainSettings, T> judge) {
        return define(name, MARKOV, fallback, given -> {
            T value = type.apply((Number) given);
            judge.accept(ChainSettings.of(Method.NUTS), value);
            return value;
        });
    }

    private static <T> Function<Object, List<T>> listOf(Function<Object, T> item) {
        return given -> ((List<?>) given).stream().map(item).toList();
    }
}
