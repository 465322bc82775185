package io.zhat.run;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.pilot.PilotMemory;
import io.zhat.state.StateReader;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** The second seam: where a run keeps its draws and checkpoints. The defaults are those of memory, which has none. */
public interface Store {
    /** A task that stores draws or states. */
    @FunctionalInterface
    interface Writing<R extends Serializable> extends Serializable {
        R run(int index, TaskStore out);
    }

    /** A task that stores new draws, which it makes from one chain of {@code from}. */
    @FunctionalInterface
    interface Deriving<R extends Serializable> extends Serializable {
        R run(int chain, StoredDraws from, TaskStore out);
    }

    /** The two tables of draws that a run can have. */
    enum Table {
        DRAWS,
        WARMUP;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns the store as tasks see it. */
    TaskStore forTasks();

    /** Makes these files the run's draws, or those of its warm-up. */
    StoredDraws publish(Table table, DrawsIndex index);

    /** Runs tasks as {@link Runner#run} does, and keeps what they write. */
    default <R extends Serializable> List<R> write(Runner runner, String name, int count, Writing<R> task) {
        TaskStore out = forTasks();
        return runner.run(name, count, index -> task.run(index, out));
    }

    /** Runs a task for each chain, in order. Chains without draws may be left out. */
    default <R extends Serializable> List<R> derive(Runner runner, String name, StoredDraws from, Deriving<R> task) {
        return write(runner, name, from.chains(), (chain, out) -> task.run(chain, from, out));
    }

    /** Returns the most work, in wall time, that may be lost when the run is interrupted. */
    default double checkpointSeconds() {
        return Double.POSITIVE_INFINITY;
    }

    /** Returns whether a run can go on from what it committed here. */
    default boolean isDurable() {
        return false;
    }

    /** Returns the newest checkpoint that is whole, with all the files that it needs. */
    default <S extends Checkpoint> Optional<S> recover(Function<StateReader, S> read) {
        return Optional.empty();
    }

    /** Stores a checkpoint. States that neither it nor the one before needs may then be deleted. */
    default void commit(Checkpoint checkpoint) {}

    /** Returns the places of those files that are missing or fail their checksums. */
    default List<String> damaged(List<DrawsFile> files) {
        return List.of();
    }

    /** Returns where the tasks of a pilot run leave their outcomes. */
    default PilotMemory pilotMemory() {
        return PilotMemory.NONE;
    }
}
