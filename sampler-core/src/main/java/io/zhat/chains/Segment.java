package io.zhat.chains;

import io.zhat.model.Model;
import io.zhat.run.SavedState;
import io.zhat.run.Session;
import io.zhat.run.TaskStore;
import io.zhat.task.RunFailure;
import java.util.ArrayList;
import java.util.List;

/**
 * Advances the unfinished chains for some seconds. Each task takes a share of them, and writes one file of draws and one
 * of states. Where the clock stops a chain decides only which file a draw is in, never its value.
 */
record Segment(ChainPlan plan, List<ChainMark> chains, int tasks, double seconds, boolean savesStates)
        implements Session.WritingTask<ChainCheckpoint> {
    /** Chains that share a task take turns, so that they end together; but a shorter turn is not worth saving a state. */
    private static final long SHORTEST_TURN_NANOS = 2_000_000_000;

    @Override
    public ChainCheckpoint run(Model model, int task, TaskStore store) {
        List<ChainMark> share = chains.subList(bound(task), bound(task + 1));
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

    private int bound(int task) {
        return (int) ((long) chains.size() * task / tasks);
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
