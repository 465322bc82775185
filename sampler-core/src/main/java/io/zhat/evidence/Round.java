package io.zhat.evidence;

import io.zhat.random.RandomStream;
import io.zhat.search.Symmetry;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Merge;
import io.zhat.task.TaskRunner;
import java.util.ArrayList;
import java.util.List;

/**
 * A round of units that is under way. Its tasks run in waves, each an aligned block and so a subtree of {@link Merge#tree}.
 * Where the waves are cut therefore changes no bit.
 *
 * @param done how many of the tasks have run
 * @param subtrees their tallies: one for each binary digit 1 of {@code done}, from the highest down
 */
record Round(long seed, long units, int tasks, int done, List<Tally> subtrees) {
    static Round of(long seed, long units, int tasks) {
        return new Round(seed, units, tasks, 0, List.of());
    }

    /** Returns the round after a wave of at most {@code most} tasks. */
    Round advance(TaskRunner runner, Estimator estimator, Symmetry symmetry, int most) {
        int block = Integer.highestOneBit(Math.max(1, most));
        block = done == 0 ? block : Math.min(block, Integer.lowestOneBit(done));
        int count = Math.min(block, tasks - done);
        // Copied, so that the task does not take the tallies along.
        long streams = seed;
        long allUnits = units;
        int allTasks = tasks;
        int first = done;
        Tally wave = runner.reduce(
                estimator.method().label(),
                count,
                (model, index) -> estimator.run(
                        symmetry.fold(model),
                        (allUnits + first + index) / allTasks,
                        RandomStream.of(streams, "units", first + index)),
                Tally::plus);
        List<Tally> joined = new ArrayList<>(subtrees);
        boolean last = done + count == tasks;
        for (int carry = block; !joined.isEmpty() && (last || (done & carry) != 0); carry *= 2) {
            wave = joined.remove(joined.size() - 1).plus(wave);
        }
        joined.add(wave);
        return new Round(seed, units, tasks, done + count, joined);
    }

    boolean isOver() {
        return done == tasks;
    }

    long unitsDone() {
        return subtrees.stream().mapToLong(Tally::units).sum();
    }

    /** Returns the tally of a round that is over. */
    Tally tally() {
        return subtrees.get(0);
    }

    void write(StateWriter out) {
        out.writeLong(seed);
        out.writeLong(units);
        out.writeInt(tasks);
        out.writeInt(done);
        out.writeList(subtrees, subtree -> subtree.write(out));
    }

    static Round read(StateReader in, Codec.Reader<Tally> tally) {
        return new Round(in.readLong(), in.readLong(), in.readInt(), in.readInt(), in.readList(() -> tally.read(in)));
    }
}
