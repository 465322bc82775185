package io.zhat.run;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.simd.Simd;
import io.zhat.spark.RunFailure;
import io.zhat.spark.SparkRunner;
import io.zhat.store.Location;
import io.zhat.task.Task;
import io.zhat.terminal.Progress;
import io.zhat.terminal.Terminal;
import java.io.Serializable;
import java.util.List;

/** Gets the model compiled wherever tasks will run, and finds what would go wrong there. */
public final class Readiness {
    private Readiness() {}

    private record Finding(boolean seesRun, boolean vectorised) implements Serializable {}

    /** Compiles what a model leaves until its first use. */
    public static void compile(Model model) {
        try {
            model.newDensity();
            model.newConstrainer();
        } catch (RuntimeException e) {
            throw RunFailure.in("setting up the model", e);
        }
    }

    /** Waits for executors if there are none yet, and refuses a run folder that they do not share. */
    public static void check(SparkRunner runner, RunFolder folder, Terminal terminal) {
        Location record = folder.location().child(RunFolder.RECORD);
        Task<Finding> look = (model, index) -> {
            compile(model);
            return new Finding(record.exists(), Simd.isVectorised());
        };
        boolean local = runner.jobs().context().isLocal();
        List<Finding> findings;
        try (Progress progress = new Progress(terminal, "Starting")) {
            progress.update(0, "waiting for executors");
            findings = local
                    ? List.of(look.run(runner.model(), 0))
                    : runner.run("compile the model", runner.jobs().parallelism(), look);
        }
        if (!findings.stream().allMatch(Finding::seesRun)) {
            throw new BadInputException(
                    "the executors cannot see " + folder
                            + ". They write the draws, so --out must be on a store that all machines share, such as hdfs://, s3a:// or a mounted disk.");
        }
        if (!findings.stream().allMatch(Finding::vectorised)) {
            terminal.note(
                    "Vector instructions are off, so this run is slower. Add --add-modules=jdk.incubator.vector to spark."
                            + (local ? "driver" : "executor") + ".extraJavaOptions.");
        }
    }
}
