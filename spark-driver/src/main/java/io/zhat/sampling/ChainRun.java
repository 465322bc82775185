package io.zhat.sampling;

import io.zhat.diagnostics.Summary;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.model.Variable;
import io.zhat.run.Checkpoints;
import io.zhat.run.RunWriter;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.spark.SparkJobs;
import io.zhat.store.Location;
import io.zhat.task.Work;
import io.zhat.terminal.Progress;
import java.util.ArrayList;
import java.util.List;

/** Runs a plan's chains to their end, from the run folder's last checkpoint if it has one. */
public final class ChainRun {
    /** Segments begin this short and double, so that a short run risks little and a long one has few jobs. */
    private static final double FIRST_SEGMENT_SECONDS = 2;

    private final ChainPlan plan;
    private final Session session;
    private final Checkpoints checkpoints;

    /**
     * What the chains gave.
     *
     * @param moments the summaries of the variables that were streamed and not stored
     * @param warmup the number of warm-up transitions of each chain
     */
    public record Outcome(
            StoredDraws draws, List<Summary> moments, List<Integer> warmup, Work work, double computeSeconds) {}

    private ChainRun(ChainPlan plan, Session session) {
        this.plan = plan;
        this.session = session;
        checkpoints = new Checkpoints(session.writer().folder());
    }

    public static Outcome complete(ChainPlan plan, Session session) {
        return new ChainRun(plan, session).complete();
    }

    private Outcome complete() {
        RunWriter writer = session.writer();
        SparkJobs jobs = session.runner().jobs();
        Ledger ledger = checkpoints
                .recover(
                        Ledger::read,
                        found -> found.faults(jobs, checkpoints.folder(), writer),
                        session.terminal()::warn)
                .orElseGet(() -> Ledger.empty(plan.chains()));
        Stopwatch watch;
        try (Progress progress = new Progress(session.terminal(), "Sampling")) {
            watch = Stopwatch.from(ledger.computeSeconds());
            double seconds = FIRST_SEGMENT_SECONDS;
            for (List<ChainMark> left = ledger.unfinished(plan.draws());
                    !left.isEmpty();
                    left = ledger.unfinished(plan.draws())) {
                show(ledger, progress);
                seconds = Math.min(seconds, session.checkpointSeconds());
                int tasks = Math.min(left.size(), jobs.parallelism());
                Segment segment = new Segment(plan, left, tasks, seconds, writer.staging(), checkpoints.folder());
                List<Segment.Report> reports = session.runner().run(jobName(left.size()), tasks, segment);
                ledger = ledger.after(reports, watch.seconds());
                checkpoints.commit(ledger);
                seconds *= 2;
            }
        }
        if (plan.settings().saveWarmup()) {
            writer.publishWarmup(new DrawsIndex(plan.layout(), plan.chains(), ledger.warmup()));
        }
        StoredDraws draws = writer.publishDraws(new DrawsIndex(plan.layout(), plan.chains(), ledger.draws()));
        double computeSeconds = watch.seconds();
        List<Integer> warmup = ledger.marks().stream().map(ChainMark::warmup).toList();
        return new Outcome(draws, moments(ledger.marks()), warmup, ledger.work(), computeSeconds);
    }

    private String jobName(int left) {
        return "sample " + left + " of " + plan.chains() + " chains";
    }

    private void show(Ledger ledger, Progress progress) {
        long done = ledger.marks().stream().mapToLong(ChainMark::draws).sum();
        long all = (long) plan.chains() * plan.draws();
        int warmup = ledger.marks().stream().mapToInt(ChainMark::warmup).max().orElse(0);
        progress.update(
                (double) done / all, done > 0 ? done + " of " + all + " draws" : "warming up, at transition " + warmup);
    }

    private List<Summary> moments(List<ChainMark> marks) {
        if (plan.streamed().isEmpty()) {
            return List.of();
        }
        Location states = checkpoints.folder();
        Moments merged = session.runner()
                .jobs()
                .reduce(
                        "merge the moments",
                        marks.size(),
                        chain -> RunningChain.readMoments(marks.get(chain).open(states))
                                .close(),
                        Moments::absorb);
        List<Summary> summaries = new ArrayList<>();
        for (Variable variable : plan.streamed()) {
            for (int element = 0, size = variable.size(); element < size; element++) {
                summaries.add(merged.summary(summaries.size(), variable.elementName(element)));
            }
        }
        return summaries;
    }
}
