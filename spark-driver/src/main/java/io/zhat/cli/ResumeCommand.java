package io.zhat.cli;

import io.zhat.driver.RunOrder;
import io.zhat.spec.Settings;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "resume",
        description = "Finish an interrupted run, or extend a finished one. Needs only the run folder.",
        footer = {"  zhat resume runs/first", "  zhat resume runs/first --draws 10000"})
final class ResumeCommand extends FolderCommand {

    @Parameters(paramLabel = "RUN", description = "The folder that --out named.")
    String run = "";

    @Override
    List<Flag> flags() {
        return List.of(
                Flag.count(Settings.DRAWS, "A larger number of draws for each chain, in all."),
                Flag.number(Settings.TARGET_SE, "A smaller standard error of log Z."),
                Flag.NORMALISE_PRIORS,
                new Flag(Settings.MAX_EVALUATIONS, Long.class, "N", "A larger budget of evaluations, in all."),
                Flag.number(Settings.EFFORT, "A larger effort: the search for mass is made again, wider."),
                Flag.number(Settings.MAX_SECONDS, "A new budget of seconds, from now."));
    }

    @Override
    RunOrder order() {
        RunOrder order = RunOrder.toResume(spark.locations(), run, this::withFlags);
        return noReport ? order.with(order.options().withReport(false)) : order;
    }
}
