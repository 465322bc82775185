package io.zhat.chains;

import io.zhat.model.Model;
import io.zhat.run.Cutoff;
import io.zhat.run.SavedState;
import io.zhat.run.Session;
import io.zhat.run.TaskStore;
import io.zhat.task.RunFailure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Advances the unfinished chains for some seconds. Each task takes a share of them, and writes one file of draws and one
 * of states. Where the clock stops a chain decides only which file a draw is in, never its value.
 */
record Segment(ChainPlan plan, List<List<ChainMark>> shares, Cutoff cutoff, boolean savesStates)
        implements Session.WritingTask<ChainCheckpoint> {
    /** Chains that share a task take turns, so that they end together; but a shorter turn is not worth saving a state. */
    private static final long SHORTEST_TURN_NANOS = 2_000_000_000;

    /** Cuts chains into shares of neighbours. Those that are furthest behind come first, as the last may get no time. */
    static List<List<ChainMark>> share(List<ChainMark> chains, int tasks) {
        return IntStream.range(0, tasks)
                .mapToObj(task -> List.copyOf(chains.subList((int) ((long) chains.size() * task / tasks), (int)
                        ((long) chains.size() * (task + 1) / tasks))))
                .sorted(Comparator.comparingDouble(Segment::progress))
                .toList();
    }

    private static double progress(List<ChainMark> share) {
        return share.stream()
                .mapToLong(mark -> mark.work().evaluations())
                .average()
                .orElseThrow();
    }

    @Override
    public ChainCheckpoint run(Model model, int task, TaskStore store) {
        double seconds = cutoff.secondsFor(task);
        if (seconds == 0) {
            return ChainCheckpoint.empty(0);
        }
        List<ChainMark> share = shares.get(task);
        List<ChainMark> marks = new ArrayList<>();
        try (Recorder recorder = new Recorder(model, plan, store);
                TaskStore.StateSink states = store.states()) {
            long left = (long) (1e9 * seconds);
            do {
                long began = System.nanoTime();
                long turn = Math.min(left, Math.max(SHORTEST_TURN_NANOS, left / (share.size() - marks.size())));
                RunningChain chain = advance(model, share.get(marks.size()), turn, recorder, store);
                boolean saves = savesStates || chain.gradientFaults().count() > 0;
                marks.add(chain.mark(saves ? states.add(chain.save()) : SavedState.NONE));
                left -= System.nanoTime() - began;
            } while (marks.size() < share.size() && left > 0);
            return recorder.finish(marks);
        }
    }

    private RunningChain advance(Model model, ChainMark mark, long nanos, Recorder recorder, TaskStore store) {
        try {
            RunningChain chain = mark.state().exists()
                    ? RunningChain.restore(model, plan, mark.chain(), store.read(mark.state()))
                    : RunningChain.start(model, plan, mark.chain());
            // The turn begins now, so that a state which is slow to read cannot use it up.
            chain.runUntil(System.nanoTime() + nanos, recorder);
            return chain;
        } catch (RuntimeException e) {
            throw RunFailure.in("chain " + (mark.chain() + 1), e);
        }
    }
}
