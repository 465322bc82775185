package io.zhat.cli;

import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "evidence",
        description = "Estimate log Z, the log integral of a model's density, with a standard error.",
        footer = "  zhat evidence model.stan --data data.json --target-se 0.01 --out runs/linear")
final class EvidenceCommand extends RunCommand {

    @Option(
            names = "--method",
            order = 10,
            paramLabel = "NAME",
            description = "auto, importance, bridge, ais, smc, tempering, nested or laplace [auto].")
    String method = "auto";

    @Option(
            names = "--init",
            order = 11,
            paramLabel = "FILE",
            description = "Values near which mass may lie, as JSON or R dump. Repeatable; it never narrows the search.")
    List<String> inits = new ArrayList<>();

    @Override
    List<String> inits() {
        return inits;
    }

    @Override
    List<Flag> flags() {
        return List.of(
                Flag.number(
                        Settings.TARGET_SE,
                        "Work until the standard error of log Z is at most X, or a budget ends [0.02]."),
                Flag.NORMALISE_PRIORS,
                new Flag(
                        Settings.MAX_EVALUATIONS,
                        Long.class,
                        "N",
                        "A budget of evaluations, pilot runs included [by the model's cost]."),
                Flag.number(
                        Settings.MAX_SECONDS,
                        "A budget of time. A run that it stops depends on timing, and a seed may not repeat it."),
                Flag.count(Settings.REPEAT, "Make N wholly independent estimates, list them and pool them."),
                Flag.EFFORT,
                Flag.SHARD);
    }

    @Override
    Specification specification() {
        return Specification.of(Goal.EVIDENCE, method);
    }
}
