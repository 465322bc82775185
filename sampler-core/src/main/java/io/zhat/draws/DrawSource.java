package io.zhat.draws;

import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.List;

/** Where the files of some draws are. Tasks take it along. */
public interface DrawSource extends Serializable {
    /** Reads one file, by the groups of rows that its {@link DrawSink} stored. */
    interface Reader extends AutoCloseable {
        int rows(int group);

        /** Returns the layout's columns from {@code from} up to {@code to}, row after row. */
        double[] read(int group, int from, int to);

        @Override
        default void close() {}
    }

    /** A task that reads draws. It must read them through {@code near}, which is where it runs. */
    @FunctionalInterface
    interface Reading<R extends Serializable> extends Serializable {
        R read(int share, StoredDraws near);
    }

    Reader open(DrawsFile file, DrawsLayout layout);

    /** Runs a task for each share of the columns. Task i reads the sampler's, and from bound i up to bound i + 1. */
    default <R extends Serializable> List<R> byColumns(
            Runner runner, String name, StoredDraws draws, int[] bounds, Reading<R> task) {
        // A local job of one piece would only add the scheduler's delay.
        return bounds.length == 2 && runner.isLocal()
                ? List.of(task.read(0, draws))
                : runner.run(name, bounds.length - 1, share -> task.read(share, draws));
    }

    /** Returns whether a task of {@link #byColumns} holds its whole share at once, so that shares must be small. */
    default boolean holdsShares() {
        return false;
    }
}
