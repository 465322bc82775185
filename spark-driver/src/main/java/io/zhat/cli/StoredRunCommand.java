package io.zhat.cli;

import io.zhat.driver.Launch;
import io.zhat.folder.RunFolder;
import io.zhat.task.Runner;
import io.zhat.task.ThreadRunner;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;

/** A command on draws that are already stored. It starts Spark only when it is told where to run. */
abstract class StoredRunCommand extends ZhatCommand {
    @Mixin
    SparkOptions spark = new SparkOptions();

    /** Does the command and returns an {@link ExitStatus}. The runner is asked for late, so bad input costs a cluster nothing. */
    abstract int execute(Supplier<Runner> runner);

    @Override
    final int execute() {
        try (Launch launch = spark.hasMaster() ? spark.launch(spec.name()) : jars -> ThreadRunner.onAllCores()) {
            return launch.endWith(execute(() -> launch.runner(List.of())));
        }
    }

    final RunFolder open(String run) {
        return RunFolder.open(spark.locations().resolve(run));
    }
}
