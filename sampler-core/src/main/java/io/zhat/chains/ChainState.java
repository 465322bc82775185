package io.zhat.chains;

import io.zhat.draws.DrawsFile;
import io.zhat.run.Cutoff;
import io.zhat.run.Monitor;
import io.zhat.run.RunState;
import io.zhat.run.SavedState;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.state.StateWriter;
import java.util.List;
import java.util.stream.Stream;

/** Chains on their way to the planned number of draws. Each job is a {@link Segment}. */
public final class ChainState implements RunState {
    /** Segments begin this short and double, so that a short run risks little and a long one has few jobs. */
    private static final double FIRST_SEGMENT_SECONDS = 2;

    private final ChainPlan plan;
    private ChainCheckpoint now;
    private double seconds = FIRST_SEGMENT_SECONDS;

    private ChainState(ChainPlan plan, ChainCheckpoint now) {
        this.plan = plan;
        this.now = now;
    }

    /** Runs the chains to their end. */
    public static ChainCheckpoint complete(ChainPlan plan, Session session) {
        return session.complete(
                        () -> new ChainState(plan, ChainCheckpoint.empty(plan.chains())),
                        in -> new ChainState(plan, ChainCheckpoint.read(in)))
                .now;
    }

    @Override
    public boolean isFinished() {
        return unfinished().isEmpty();
    }

    private List<ChainMark> unfinished() {
        return now.marks().stream().filter(mark -> mark.draws() < plan.draws()).toList();
    }

    @Override
    public void advance(Session session) {
        Store store = session.store();
        List<ChainMark> left = unfinished();
        int tasks = Math.min(left.size(), session.runner().width());
        seconds = store.isDurable() ? Math.min(seconds, store.checkpointSeconds()) : Double.POSITIVE_INFINITY;
        // Moments and gradient faults are part of a chain's state, which is otherwise of use only to a checkpoint.
        boolean saves = store.isDurable() || !plan.streamed().isEmpty();
        now = now.plus(session.write(
                "sample " + left.size() + " of " + plan.chains() + " chains",
                tasks,
                new Segment(
                        plan,
                        Segment.share(left, tasks),
                        Cutoff.after(seconds, session.runner().cores()),
                        saves)));
        seconds *= 2;
    }

    @Override
    public void report(Monitor monitor) {
        long done = now.marks().stream().mapToLong(ChainMark::draws).sum();
        long all = (long) plan.chains() * plan.draws();
        int warmup = now.marks().stream().mapToInt(ChainMark::warmup).max().orElse(0);
        long divergences =
                now.marks().stream().mapToLong(ChainMark::divergences).sum();
        monitor.progress(
                "Sampling",
                (double) done / all,
                done > 0
                        ? done + " of " + all + " draws" + (divergences == 0 ? "" : ", " + divergences + " divergent")
                        : "warming up, at transition " + warmup);
    }

    @Override
    public void write(StateWriter out) {
        now.write(out);
    }

    @Override
    public List<SavedState> states() {
        return now.marks().stream()
                .map(ChainMark::state)
                .filter(SavedState::exists)
                .toList();
    }

    @Override
    public List<DrawsFile> draws() {
        return Stream.concat(now.kept().stream(), now.warmup().stream()).toList();
    }
}
