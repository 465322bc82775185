package io.zhat.cli;

import io.zhat.adapt.MetricKind;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.run.Inputs;
import io.zhat.sampling.Kept;
import io.zhat.stan.data.DataLoader;
import io.zhat.stan.source.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape Markov chains. What is not given is left to the kernel. */
final class ChainOptions {
    @Option(
            names = "--warmup",
            order = 13,
            paramLabel = "N",
            description = "Warm-up transitions [until the method has adapted].")
    @Nullable
    Integer warmup;

    @Option(names = "--thin", order = 14, paramLabel = "N", description = "Keep one transition in N [1].")
    @Nullable
    Integer thin;

    @Option(
            names = "--init",
            order = 15,
            paramLabel = "FILE",
            description = "Starting values as JSON or R dump, or 0. Repeatable: chains take turns [dispersed].")
    List<String> inits = new ArrayList<>();

    @Option(
            names = "--adapt-delta",
            order = 20,
            paramLabel = "X",
            description = "The mean acceptance to aim at; higher gives smaller steps.")
    @Nullable
    Double adaptDelta;

    @Option(
            names = "--max-depth",
            order = 21,
            paramLabel = "N",
            description = "The most doublings of a NUTS trajectory [10].")
    @Nullable
    Integer maxDepth;

    @Option(
            names = "--metric",
            order = 22,
            paramLabel = "NAME",
            description = "auto, unit, diagonal, low-rank or dense; also CmdStan's names [auto].")
    @Nullable
    String metric;

    @Option(names = "--step-size", order = 23, paramLabel = "X", description = "A fixed step size [adapted].")
    @Nullable
    Double stepSize;

    @Option(
            names = "--steps",
            order = 24,
            paramLabel = "N",
            description = "A fixed number of leapfrog steps for hmc [adapted].")
    @Nullable
    Integer steps;

    @Option(names = "--save-warmup", order = 32, description = "Also store the warm-up, under RUN/warmup/.")
    boolean saveWarmup;

    /** Returns the settings, and refuses a value that is out of range under its flag's name. */
    ChainSettings settings(Method method) {
        ChainSettings settings = ChainSettings.of(method).withSaveWarmup(saveWarmup);
        settings = with(settings, "--warmup", warmup, ChainSettings::withWarmup);
        settings = with(settings, "--thin", thin, ChainSettings::withThin);
        settings = with(settings, "--adapt-delta", adaptDelta, ChainSettings::withAdaptDelta);
        settings = with(settings, "--max-depth", maxDepth, ChainSettings::withMaxDepth);
        settings = with(settings, "--metric", metric, (given, name) -> given.withMetric(MetricKind.parse(name)));
        settings = with(settings, "--step-size", stepSize, ChainSettings::withStepSize);
        return with(settings, "--steps", steps, ChainSettings::withSteps);
    }

    /** Reads the starting values, and refuses any that the model cannot take. */
    List<Map<String, double[]>> inits(Model model, Inputs inputs) {
        return inits.stream()
                .map(init -> init.equals("0") ? origin(model) : read(init, model, inputs))
                .toList();
    }

    private static Map<String, double[]> read(String file, Model model, Inputs inputs) {
        Map<String, double[]> values = new HashMap<>(DataLoader.initialValues(file, inputs.read(file)));
        List<String> parameters = model.variables().stream()
                .filter(variable -> variable.role() == Variable.Role.PARAMETER)
                .map(Variable::name)
                .toList();
        // CmdStan's files may also hold transformed parameters and generated quantities.
        List<String> known = model.variables().stream().map(Variable::name).toList();
        for (String name : new TreeSet<>(values.keySet())) {
            String suggestion = known.contains(name) ? "" : Spelling.suggest(name, parameters);
            if (!suggestion.isEmpty() && Collections.disjoint(values.keySet(), parameters)) {
                throw new BadInputException("--init " + file + ": the model has no parameter " + name + suggestion);
            }
        }
        values.keySet().retainAll(parameters);
        if (values.isEmpty() && !parameters.isEmpty()) {
            throw new BadInputException(
                    "--init " + file + " gives none of the parameters " + String.join(", ", parameters));
        }
        try {
            model.unconstrain(values, new double[model.dimension()]);
        } catch (BadInputException e) {
            throw new BadInputException("--init " + file + ": " + e.getMessage(), e);
        }
        return values;
    }

    /** Returns the parameters where every unconstrained coordinate is 0, as CmdStan's {@code init=0} does. */
    private static Map<String, double[]> origin(Model model) {
        double[] draw = new double[Kept.everything(model).width()];
        model.newConstrainer().constrain(new double[model.dimension()], RandomStream.of(0, "origin", 0), draw);
        Map<String, double[]> values = new HashMap<>();
        int offset = 0;
        for (Variable variable : model.variables()) {
            if (variable.role() == Variable.Role.PARAMETER) {
                values.put(variable.name(), Arrays.copyOfRange(draw, offset, offset + variable.size()));
            }
            offset += variable.size();
        }
        return values;
    }

    private static <T> ChainSettings with(
            ChainSettings settings,
            String flag,
            @Nullable T value,
            BiFunction<ChainSettings, T, ChainSettings> change) {
        try {
            return value == null ? settings : change.apply(settings, value);
        } catch (BadInputException e) {
            throw new BadInputException(flag + ": " + e.getMessage(), e);
        }
    }
}
