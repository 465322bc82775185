package io.zhat.methods;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.RunResult;
import io.zhat.spec.Specification;
import io.zhat.task.Runner;
import java.util.List;
import java.util.ServiceLoader;

/** Runs in folders, for the Java API. The module that knows their formats provides this as a service. */
public interface RunFolders {
    RunResult run(
            Runner runner, Destination destination, Specification specification, Model model, List<Posterior> from);

    /** Finishes a run from what its folder holds alone. */
    RunResult resume(Runner runner, String folder);

    static RunFolders find() {
        return ServiceLoader.load(RunFolders.class, RunFolders.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "run folders need io.zhat:spark-driver on the class path, though not Spark"));
    }
}
