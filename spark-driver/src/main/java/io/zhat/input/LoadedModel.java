package io.zhat.input;

import io.zhat.diagnostics.Summary;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.rows.TallModel;
import io.zhat.stan.ShardedStanModel;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.Labels;
import io.zhat.worker.WorkerModel;
import java.nio.file.Path;
import java.util.List;

/**
 * A model that is ready to run.
 *
 * @param warnings what the compiler had to say
 * @param jars local files that executors need for it
 * @param isPure whether evaluating it is known to print nothing and to have no other effect
 */
public record LoadedModel(Model model, List<Warning> warnings, List<Path> jars, boolean isPure) {
    /** Returns the compiler's warnings, and any that this kind of model has about such a posterior. */
    public List<Warning> warningsFor(List<Summary> posterior) {
        return model instanceof WorkerModel worker ? worker.edgeWarnings(posterior) : warnings;
    }

    /** Ends any processes that evaluating the model has started here. */
    public void release() {
        if (model instanceof WorkerModel worker) {
            worker.stopWorkers();
        }
    }

    /** Returns the labels of the groups that a Stan model's data gave as text. */
    public Labels labels() {
        if (model instanceof TallModel tall && tall.model() instanceof ShardedStanModel sharded) {
            return sharded.labels();
        }
        return model instanceof StanModel stan ? stan.labels() : Labels.NONE;
    }
}
