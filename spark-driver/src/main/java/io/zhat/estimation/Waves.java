package io.zhat.estimation;

import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.task.Task;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** Cuts numbered tasks into jobs that each take about the time between checkpoints. The cuts change no result. */
final class Waves {
    private static final int MOST_GROWTH = 16;

    private Waves() {}

    /** Runs tasks {@code from} up to {@code to}, and hands the results of each wave, in order, to {@code commit}. */
    static <R extends Serializable> void run(
            Session session, String name, int from, int to, Task<R> task, Consumer<List<R>> commit) {
        int turns = 2;
        for (int next = from; next < to; ) {
            int first = next;
            int size = (int)
                    Math.min(to - first, (long) turns * session.runner().jobs().parallelism());
            Stopwatch watch = Stopwatch.start();
            commit.accept(session.runner().run(name, size, (model, index) -> task.run(model, first + index)));
            turns = (int) Math.max(1, turns * Math.min(MOST_GROWTH, session.checkpointSeconds() / watch.seconds()));
            next += size;
        }
    }
}
