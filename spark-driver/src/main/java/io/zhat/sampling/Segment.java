package io.zhat.sampling;

import io.zhat.draws.DrawsFile;
import io.zhat.model.Model;
import io.zhat.spark.RunFailure;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import io.zhat.task.Task;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Advances the unfinished chains for some seconds. Each task takes a share of them, and writes one file of draws and one
 * of states. Where the clock stops a chain decides only which file a draw is in, never its value.
 */
record Segment(ChainPlan plan, List<ChainMark> chains, int tasks, double seconds, Location staging, Location states)
        implements Task<Segment.Report> {
    /** Chains that share a task take turns, so that they end together; but a shorter turn is not worth saving a state. */
    private static final long SHORTEST_TURN_NANOS = 2_000_000_000;

    /** What one attempt of a task did. The files of any other attempt are never referred to. */
    record Report(List<ChainMark> marks, List<DrawsFile> draws, List<DrawsFile> warmup) implements Serializable {}

    @Override
    public Report run(Model model, int task) {
        List<ChainMark> share = chains.subList(bound(task), bound(task + 1));
        Location file = states.child(UniqueName.next().concat(".state"));
        List<ChainMark> marks = new ArrayList<>();
        try (Recorder recorder = new Recorder(model, plan, staging);
                OutputStream out = new BufferedOutputStream(file.create())) {
            long left = (long) (1e9 * seconds);
            long offset = 0;
            do {
                long began = System.nanoTime();
                long turn = Math.min(left, Math.max(SHORTEST_TURN_NANOS, left / (share.size() - marks.size())));
                RunningChain chain = advance(model, share.get(marks.size()), turn, recorder);
                byte[] state = chain.save();
                out.write(state);
                marks.add(chain.mark(file.name(), offset, state));
                offset += state.length;
                left -= System.nanoTime() - began;
            } while (marks.size() < share.size() && left > 0);
            return recorder.finish(marks);
        } catch (IOException e) {
            throw StoreFailure.writing(file, e);
        }
    }

    private int bound(int task) {
        return (int) ((long) chains.size() * task / tasks);
    }

    private RunningChain advance(Model model, ChainMark mark, long nanos, Recorder recorder) {
        try {
            RunningChain chain = mark.hasStarted()
                    ? RunningChain.restore(model, plan, mark.chain(), mark.open(states))
                    : RunningChain.start(model, plan, mark.chain());
            // The turn begins now, so that a state which is slow to read cannot use it up.
            chain.runUntil(System.nanoTime() + nanos, recorder);
            return chain;
        } catch (RuntimeException e) {
            throw RunFailure.in("chain " + (mark.chain() + 1), e);
        }
    }
}
