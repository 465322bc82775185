package io.zhat.estimation;

import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.evidence.Pace;
import io.zhat.evidence.PilotMemory;
import io.zhat.importance.WeightedDraws;
import io.zhat.run.Checkpoints;
import io.zhat.run.RunFolder;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.sampling.Kept;
import io.zhat.state.StateWriter;
import io.zhat.summary.Draws;
import io.zhat.task.Task;
import io.zhat.task.Work;
import io.zhat.terminal.Progress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** An evidence run and its weighted draws, from the run folder's last checkpoint if it has one. */
final class Estimation {
    private final Session session;
    private final Checkpoints checkpoints;
    private final EvidenceRun run;
    private final Stopwatch watch;
    private StoredBatches batches;

    private record Saved(double computeSeconds, StoredBatches batches, EvidenceRun run) implements Checkpoints.State {
        @Override
        public void write(StateWriter out) {
            out.writeDouble(computeSeconds);
            batches.write(out);
            run.save(out);
        }
    }

    Estimation(EvidenceSettings settings, Session session) {
        this.session = session;
        checkpoints = new Checkpoints(session.writer().folder());
        Saved saved = checkpoints
                .recover(
                        in -> new Saved(
                                in.readDouble(),
                                StoredBatches.read(in),
                                EvidenceRun.restore(session.model(), settings, in)),
                        found -> List.of(),
                        session.terminal()::warn)
                .orElseGet(() -> new Saved(0, StoredBatches.none(""), EvidenceRun.start(session.model(), settings)));
        List<String> damaged = session.writer()
                .damaged(saved.batches().files(), session.runner().jobs());
        if (!damaged.isEmpty() && !wasResampled(session.writer().folder())) {
            session.terminal().warn(damaged.get(0) + " is missing or fails its checksum, so the draws are made again.");
        }
        run = saved.run();
        batches = damaged.isEmpty() ? saved.batches() : StoredBatches.none("");
        watch = Stopwatch.from(saved.computeSeconds());
    }

    /** Resampling deletes the weighted draws on purpose. */
    private static boolean wasResampled(RunFolder folder) {
        return folder.hasDraws() && !folder.draws().layout().sampler().contains(DrawsLayout.LOG_WEIGHT);
    }

    /** Makes the rounds that remain. */
    EvidenceRun finish() {
        try (Progress progress = new Progress(session.terminal(), "Evidence")) {
            progress.update(run.progress(), run.progress() > 0 ? "resuming" : "pilot runs");
            double seconds = session.checkpointSeconds();
            PilotMemory memory = PilotFiles.in(checkpoints.folder(), seconds, session.terminal()::warn);
            while (!run.isFinished()) {
                run.step(session.runner(), new Pace(session.runner().jobs().parallelism(), seconds, memory));
                commit();
                EvidenceResult soFar = run.result();
                progress.update(
                        run.progress(),
                        soFar.units() == 0
                                ? soFar.method().label()
                                : String.format(Locale.ROOT, "log Z %.3f, se %.2g", soFar.logZ(), soFar.se()));
            }
        }
        return run;
    }

    /** Stores the draws, and returns them unless none has any weight. */
    Optional<Draws> store(WeightedDraws draws, Kept kept) {
        if (!batches.plan().equals(StoredBatches.planOf(draws))) {
            batches = StoredBatches.none(StoredBatches.planOf(draws));
        }
        try (Progress progress = new Progress(session.terminal(), "Weighted draws")) {
            Runnable show = () -> progress.update(
                    (double) batches.count() / draws.batches(),
                    batches.count() + " of " + draws.batches() + " batches");
            show.run();
            Task<StoredBatches> task =
                    StoredBatches.task(draws, kept, session.writer().staging());
            Waves.run(session, "weighted draws", batches.count(), draws.batches(), task, wave -> {
                batches = batches.plus(wave);
                commit();
                show.run();
            });
        }
        if (batches.files().isEmpty()) {
            return Optional.empty();
        }
        StoredDraws stored = session.writer()
                .publishDraws(new DrawsIndex(StoredBatches.layout(kept), draws.batches(), batches.files()));
        return Optional.of(new Draws(stored, draws.independent() ? Draws.Kind.INDEPENDENT : Draws.Kind.REPLICATES, 0));
    }

    Work work() {
        return run.result().work().plus(batches.work());
    }

    double computeSeconds() {
        return watch.seconds();
    }

    private void commit() {
        checkpoints.commit(new Saved(watch.seconds(), batches, run));
    }
}
