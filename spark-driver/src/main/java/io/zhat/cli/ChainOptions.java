package io.zhat.cli;

import io.zhat.adapt.MetricKind;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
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
