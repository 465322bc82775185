package io.zhat.cli;

import io.zhat.driver.FolderRun;
import io.zhat.driver.Launch;
import io.zhat.driver.RunOrder;
import io.zhat.model.BadInputException;
import io.zhat.spec.Specification;
import io.zhat.terminal.ProgressBar;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that makes a run in a folder and prints its result. */
abstract class FolderCommand extends ZhatCommand {
    @Mixin
    SparkOptions spark = new SparkOptions();

    @Option(names = "--no-report", order = 80, description = "Do not write RUN/report.html.")
    boolean noReport;

    @Mixin
    StrictOption strict = new StrictOption();

    /** Returns the flags that set a specification. */
    List<Flag> flags() {
        return List.of();
    }

    /** Returns the specification with what those flags say. */
    final Specification withFlags(Specification run) {
        return asFlags(() -> {
            Specification changed = run;
            for (Flag flag : flags()) {
                changed = flag.apply(spec, changed);
            }
            return changed;
        });
    }

    /** Turns the flags into an order, and refuses those that are wrong whatever the model is. */
    abstract RunOrder order();

    @Override
    final int execute() {
        RunOrder order = order();
        try (Launch launch =
                spark.launch(spec.name() + " " + order.record().source().model())) {
            // Caught inside, so that the message does not wait for Spark to start and stop.
            try (FolderRun run = FolderRun.open(order, () -> order.load(launch), launch);
                    ResumeHint hint = new ResumeHint(terminal(), run.writer().folder())) {
                try {
                    return launch.endWith(show(complete(run)));
                } catch (RuntimeException | OutOfMemoryError e) {
                    return hint.report(e);
                }
            } catch (RuntimeException e) {
                return ExitStatus.report(e, terminal());
            }
        }
    }

    private FolderRun.Finished complete(FolderRun run) {
        try (ProgressBar progress = new ProgressBar(terminal())) {
            return run.complete(progress, main().stopwatch());
        }
    }

    private int show(FolderRun.Finished run) {
        print(run.json().json(), out -> ResultText.print(run, main().stopwatch().seconds(), out));
        showVerdict(run.result().warnings(), run.labels());
        return strict.statusOf(run.result().warnings());
    }

    /** Words a refusal of a setting, which starts with the setting's name, for its flag. */
    static <T> T asFlags(Supplier<T> settings) {
        try {
            return settings.get();
        } catch (BadInputException e) {
            throw new BadInputException("--" + e.getMessage(), e);
        }
    }
}
