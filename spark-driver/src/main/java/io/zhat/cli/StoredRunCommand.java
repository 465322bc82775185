package io.zhat.cli;

import io.zhat.run.RunFolder;
import io.zhat.spark.SparkLaunch;
import io.zhat.summary.Workers;
import picocli.CommandLine.Mixin;

/** A command on draws that are already stored. It starts Spark only when it is told where to run. */
abstract class StoredRunCommand extends ZhatCommand {
    @Mixin
    SparkOptions spark = new SparkOptions();

    /** Does the command and returns an {@link ExitStatus}. */
    abstract int execute(Workers workers);

    @Override
    final int execute() {
        if (spark.master == null
                && !spark.settings.containsKey("spark.master")
                && System.getProperty("spark.master") == null) {
            return execute(Workers.inProcess());
        }
        try (SparkLaunch launch = spark.launch(spec.name())) {
            return execute(Workers.on(launch::jobs));
        }
    }

    final RunFolder open(String run) {
        return RunFolder.open(spark.locations().resolve(run));
    }
}
