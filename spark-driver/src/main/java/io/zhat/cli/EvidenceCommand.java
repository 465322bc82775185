package io.zhat.cli;

import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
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
            description = "auto, importance, bridge, ais, smc or laplace [auto].")
    String method = "auto";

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
                Flag.SHARD);
    }

    @Override
    Specification specification() {
        return Specification.of(Goal.EVIDENCE, method);
    }
}
