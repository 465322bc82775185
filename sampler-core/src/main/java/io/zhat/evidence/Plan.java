package io.zhat.evidence;

import io.zhat.model.Warning;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.util.List;

/**
 * What the pilot leaves behind. None of its draws enters the estimate, so its choices cannot bias it.
 *
 * @param estimator the one chosen
 * @param floors the pilot's own estimates, which the final one must not fall short of
 * @param reasons what was found, for the user
 * @param warnings what no amount of further work would mend
 * @param work all evaluations before the estimate's own
 * @param mayStrengthen whether annealing should take over if the weights prove too uneven
 */
record Plan(
        Estimator estimator,
        List<Estimate> floors,
        List<String> reasons,
        List<Warning> warnings,
        Work work,
        boolean mayStrengthen) {
    void write(StateWriter out) {
        estimator.write(out);
        out.writeList(floors, floor -> floor.write(out));
        out.writeList(reasons, out::writeText);
        out.writeList(warnings, warning -> warning.write(out));
        work.write(out);
        out.writeBoolean(mayStrengthen);
    }

    static Plan read(StateReader in) {
        return new Plan(
                Estimator.read(in),
                in.readList(() -> Estimate.read(in)),
                in.readList(in::readText),
                in.readList(() -> Warning.read(in)),
                Work.read(in),
                in.readBoolean());
    }
}
