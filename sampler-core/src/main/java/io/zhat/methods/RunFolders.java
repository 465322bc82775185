package io.zhat.methods;

import io.zhat.draws.Draws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.RunResult;
import io.zhat.spec.EarlierTuning;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.task.Runner;
import java.util.List;
import java.util.ServiceLoader;

/** Runs in folders, for the Java API. The module that knows their formats provides this as a service. */
public interface RunFolders {
    RunResult run(
            Runner runner, Destination destination, Specification specification, Model model, List<Posterior> from);

    /** Finishes a run from what its folder holds alone. */
    RunResult resume(Runner runner, String folder);

    /** Returns some draws of a finished run, or its mode. */
    List<StartingValues> starts(String folder);

    /** Returns what the warm-up of a finished run learnt. */
    EarlierTuning tuning(String folder);

    /** Reads a chain from each of CmdStan's CSV files into memory. */
    Draws readStanCsv(List<String> files);

    static RunFolders find() {
        return ServiceLoader.load(RunFolders.class, RunFolders.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "run folders need io.zhat:spark-driver on the class path, though not Spark"));
    }
}
