package io.zhat.run;

import io.zhat.model.Model;
import io.zhat.spark.SparkRunner;
import io.zhat.terminal.Terminal;

/**
 * What a run works with.
 *
 * @param checkpointSeconds the most work, in wall time, that may be lost when the run is interrupted
 */
public record Session(long seed, SparkRunner runner, RunWriter writer, Terminal terminal, double checkpointSeconds) {
    public Model model() {
        return runner.model();
    }
}
