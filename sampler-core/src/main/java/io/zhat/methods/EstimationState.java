package io.zhat.methods;

import io.zhat.direct.WeightedBatches;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.Pace;
import io.zhat.importance.WeightedDraws;
import io.zhat.pilot.PilotMemory;
import io.zhat.run.Monitor;
import io.zhat.run.RunState;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An estimate of log Z in the making, and then the weighted draws that follow from it. */
final class EstimationState implements RunState {
    private final EvidenceRun run;
    private final DrawsLayout layout;
    private final Function<EvidenceRun, Optional<WeightedDraws>> planner;
    private final Waves waves = new Waves(1);
    private StoredBatches batches;
    private boolean isEstimated;
    private Optional<WeightedDraws> draws = Optional.empty();
    private @Nullable PilotMemory memory;

    /** {@code planner} says which draws to make, once the estimate is finished. */
    EstimationState(
            EvidenceRun run,
            StoredBatches batches,
            DrawsLayout layout,
            Function<EvidenceRun, Optional<WeightedDraws>> planner) {
        this.run = run;
        this.batches = batches;
        this.layout = layout;
        this.planner = planner;
        planDraws();
    }

    private void planDraws() {
        isEstimated = run.isFinished();
        draws = isEstimated ? planner.apply(run) : Optional.empty();
        String plan = draws.map(StoredBatches::planOf).orElse("");
        batches = batches.plan().equals(plan) ? batches : StoredBatches.none(plan);
    }

    @Override
    public boolean isFinished() {
        return isEstimated && batches.count() == plannedBatches();
    }

    private int plannedBatches() {
        return draws.map(WeightedDraws::batches).orElse(0);
    }

    @Override
    public void advance(Session session) {
        if (isEstimated) {
            WeightedBatches planned = new WeightedBatches(draws.orElseThrow());
            batches = batches.plus(waves.next(
                    session,
                    planned.count() - batches.count(),
                    wave -> Written.batches(session, "weighted draws", layout, planned, batches.count(), wave)));
        } else {
            memory = memory == null ? session.store().pilotMemory() : memory;
            run.step(
                    session.tasks(),
                    new Pace(session.runner().cores(), session.store().checkpointSeconds(), memory));
            planDraws();
        }
    }

    @Override
    public void report(Monitor monitor) {
        if (isEstimated) {
            monitor.progress(
                    "Weighted draws",
                    (double) batches.count() / plannedBatches(),
                    batches.count() + " of " + plannedBatches() + " batches");
        } else if (run.progress() == 0) {
            monitor.progress("Evidence", 0, "pilot runs");
        } else {
            EvidenceResult soFar = run.result();
            monitor.progress(
                    "Evidence",
                    run.progress(),
                    String.format(Locale.ROOT, "log Z %.3f, se %.2g", soFar.logZ(), soFar.se()));
        }
    }

    @Override
    public void write(StateWriter out) {
        batches.write(out);
        run.save(out);
    }

    EvidenceResult estimate() {
        return run.result();
    }

    Work work() {
        return run.result().work().plus(batches.work());
    }

    /** Makes the weighted draws the run's, and returns them unless there are none with any weight. */
    Optional<Draws> publish(Session session) {
        return draws.filter(planned -> !batches.files().isEmpty())
                .map(planned -> new Draws(
                        session.store()
                                .publish(Store.Table.DRAWS, new DrawsIndex(layout, planned.batches(), batches.files())),
                        planned.independent() ? Draws.Kind.INDEPENDENT : Draws.Kind.REPLICATES));
    }
}
