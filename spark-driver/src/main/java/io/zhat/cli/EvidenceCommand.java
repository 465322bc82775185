package io.zhat.cli;

import io.zhat.batch.LaplaceResults;
import io.zhat.estimation.EvidenceResults;
import io.zhat.estimation.Repeats;
import io.zhat.evidence.EvidenceMethod;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.laplace.LaplaceMethod;
import io.zhat.model.Model;
import io.zhat.run.Inputs;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "evidence",
        description = "Estimate log Z, the log integral of a model's density, with a standard error.",
        footer = "  zhat evidence model.stan --data data.json --target-se 0.01 --out runs/linear")
final class EvidenceCommand extends RunCommand {
    private static final int MOST_REPEATS = 100_000;
    private static final List<String> ESTIMATORS = Stream.concat(
                    Arrays.stream(EvidenceMethod.values()).map(EvidenceMethod::label), Stream.of(LaplaceResults.METHOD))
            .toList();

    @Option(
            names = "--method",
            order = 10,
            paramLabel = "NAME",
            description = "auto, importance, bridge, ais, smc or laplace [auto].")
    String method = "auto";

    @Option(
            names = "--target-se",
            order = 11,
            paramLabel = "X",
            description = "Work until the standard error of log Z is at most X, or a budget ends [0.02].")
    double targetSe = EvidenceSettings.of(0).targetSe();

    @Option(
            names = "--max-evaluations",
            order = 12,
            paramLabel = "N",
            description = "A budget of evaluations, pilot runs included [by the model's cost].")
    @Nullable
    Long maxEvaluations;

    @Option(
            names = "--max-seconds",
            order = 13,
            paramLabel = "X",
            description = "A budget of time. A seed does not repeat a run that it ends.")
    double maxSeconds = Double.POSITIVE_INFINITY;

    @Option(
            names = "--repeat",
            order = 14,
            paramLabel = "N",
            description = "Make N wholly independent estimates, list them and pool them.")
    @Nullable
    Integer repeat;

    @Override
    void checkFlags() {
        method = choose("--method", method, ESTIMATORS);
        require(targetSe > 0 && Double.isFinite(targetSe), "--target-se", targetSe, "a number above 0");
        require(maxSeconds > 0, "--max-seconds", maxSeconds, "above 0");
        if (maxEvaluations != null) {
            require(maxEvaluations >= 1, "--max-evaluations", maxEvaluations, "at least 1");
        }
        if (repeat != null) {
            require(repeat >= 1 && repeat <= MOST_REPEATS, "--repeat", repeat, "from 1 to " + MOST_REPEATS);
        }
    }

    @Override
    Job prepare(Model model, long seed, Inputs inputs) {
        if (method.equals(LaplaceResults.METHOD)) {
            require(
                    repeat == null && maxEvaluations == null && Double.isInfinite(maxSeconds),
                    "--method",
                    method,
                    "one that draws at random with --repeat or a budget");
            LaplaceMethod.check(model, List.of(), seed);
            return LaplaceResults::evidence;
        }
        EvidenceSettings settings = new EvidenceSettings(
                EvidenceMethod.valueOf(method.toUpperCase(Locale.ROOT)),
                targetSe,
                maxEvaluations == null ? 0 : maxEvaluations,
                maxSeconds,
                seed);
        EvidenceResults.check(model, settings);
        Integer count = repeat;
        return count == null
                ? session -> EvidenceResults.evidence(settings, session)
                : session -> Repeats.of(settings, count, session);
    }
}
