package io.zhat.cli;

import io.zhat.model.BadInputException;
import io.zhat.run.RunFolder;
import io.zhat.run.RunRecord;
import io.zhat.run.Version;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
        name = "resume",
        description = "Finish an interrupted run, or extend a finished one. Needs only the run folder.",
        footer = {"  zhat resume runs/first", "  zhat resume runs/first --draws 10000"})
final class ResumeCommand extends ZhatCommand {
    private static final List<String> EXTENSIONS =
            List.of("--draws", "--target-se", "--max-evaluations", "--max-seconds");

    @Parameters(paramLabel = "RUN", description = "The folder that --out named.")
    String run = "";

    @Option(
            names = "--draws",
            order = 1,
            paramLabel = "N",
            description = "A larger number of draws for each chain, in all.")
    @Nullable
    Integer draws;

    @Option(names = "--target-se", order = 2, paramLabel = "X", description = "A smaller standard error of log Z.")
    @Nullable
    Double targetSe;

    @Option(
            names = "--max-evaluations",
            order = 3,
            paramLabel = "N",
            description = "A larger budget of evaluations, in all.")
    @Nullable
    Long maxEvaluations;

    @Option(names = "--max-seconds", order = 4, paramLabel = "X", description = "A new budget of seconds, from now.")
    @Nullable
    Double maxSeconds;

    @Mixin
    SparkOptions spark = new SparkOptions();

    @Mixin
    FinishOptions finish = new FinishOptions();

    @Override
    int execute() {
        RunFolder folder = RunFolder.open(spark.locations().resolve(run));
        RunRecord record = folder.record();
        RunCommand earlier = parse(main(), run, record);
        earlier.checkFlags(); // fills in the defaults that an extension is compared with
        if (!record.version().equals(Version.release())) {
            terminal()
                    .warn("zhat " + record.version() + " began this run, and this is " + Version.release()
                            + ". The result is valid, but may differ from what either would give alone.");
        }
        List<String> changes = new ArrayList<>(record.changes());
        for (String flag : EXTENSIONS) {
            Object value = spec.findOption(flag).getValue();
            if (value != null) {
                checkExtension(earlier, flag, ((Number) value).doubleValue());
                changes.removeIf(change -> change.startsWith(flag + "="));
                changes.add(flag + "=" + value);
            }
        }
        RunRecord changed = record.withChanges(changes);
        RunCommand command = parse(main(), run, changed);
        command.spark = spark;
        command.json = json;
        command.finish.strict = finish.strict;
        command.finish.noReport |= finish.noReport;
        return command.resume(folder, changed);
    }

    private void checkExtension(RunCommand earlier, String flag, double value) {
        OptionSpec option = earlier.spec.findOption(flag);
        if (option == null) {
            throw new BadInputException(
                    flag + " does not apply to " + run + ", which is a run of " + earlier.spec.name());
        }
        if (flag.equals("--draws") && option.getValue() instanceof Integer before) {
            require(value >= before, flag, draws + "; resume drops no draws", "at least the run's " + before);
        }
    }

    /** Returns the command that began a run, with the flags that the run now has. */
    static RunCommand parse(Main main, String run, RunRecord record) {
        CommandLine parser = main.parser().setOverwrittenOptionsAllowed(true);
        CommandLine named = parser.getSubcommands().get(record.command());
        if (named == null || !(named.getCommand() instanceof RunCommand command)) {
            throw new BadInputException(run + " is a run of " + record.command() + ", which cannot be resumed");
        }
        List<String> words = new ArrayList<>(List.of(record.command()));
        words.addAll(record.arguments());
        words.addAll(words.contains("--") ? words.indexOf("--") : words.size(), record.changes());
        try {
            parser.parseArgs(words.toArray(String[]::new));
        } catch (ParameterException e) {
            throw new BadInputException(
                    run + " was begun by zhat " + record.version() + " with words that this one does not take: "
                            + e.getMessage(),
                    e);
        }
        return command;
    }
}
