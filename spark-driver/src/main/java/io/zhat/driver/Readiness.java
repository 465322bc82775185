package io.zhat.driver;

import io.zhat.folder.RunFolder;
import io.zhat.folder.RunWriter;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.Monitor;
import io.zhat.simd.Simd;
import io.zhat.store.Location;
import io.zhat.task.ModelRunner;
import io.zhat.task.RunFailure;
import io.zhat.task.Task;
import java.io.Serializable;
import java.util.List;

/** Gets the model compiled wherever tasks will run, and finds what would go wrong there. */
final class Readiness {
    private Readiness() {}

    private record Finding(boolean seesRun, boolean vectorised) implements Serializable {}

    /** Compiles what a model leaves until its first use. */
    static void compile(Model model) {
        RunFailure.guard("setting up the model", () -> {
            model.newDensity();
            model.newConstrainer();
        });
    }

    /** Waits for executors if there are none yet, and refuses a run folder that they do not share. */
    static void check(ModelRunner tasks, RunWriter writer, Monitor monitor) {
        DrawsSize.of(writer.record()).notice().ifPresent(monitor::warn);
        RunFolder folder = writer.folder();
        boolean local = tasks.runner().isLocal();
        Location place = folder.location();
        Task<Finding> look = (model, index) -> {
            compile(model);
            return new Finding(local || new RunFolder(place).isBegun(), Simd.isVectorised());
        };
        monitor.progress("Starting", 0, "waiting for executors");
        List<Finding> findings = local
                ? List.of(look.run(tasks.model(), 0))
                : tasks.run("compile the model", tasks.runner().cores(), look);
        if (!findings.stream().allMatch(Finding::seesRun)) {
            throw new BadInputException(
                    "the executors cannot see " + folder
                            + ". They write the draws, so --out must be on a store that all machines share, such as hdfs://, s3a:// or a mounted disk.");
        }
        if (!findings.stream().allMatch(Finding::vectorised)) {
            monitor.warn(
                    "Vector instructions are off, so this run is slower. Add --add-modules=jdk.incubator.vector to spark."
                            + (local ? "driver" : "executor") + ".extraJavaOptions.");
        }
    }
}
