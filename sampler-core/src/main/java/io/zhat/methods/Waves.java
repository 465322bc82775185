package io.zhat.methods;

import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.run.Store;
import java.util.function.IntFunction;

/** Cuts numbered tasks into jobs that each take about the time between checkpoints. The cuts change no result. */
final class Waves {
    /** The first tasks may be quicker than the rest, so a wave is at most this many times the one before. */
    private static final int MOST_GROWTH = 16;

    private int tasksPerCore = 2;

    /** Lets {@code job} run as many of the tasks that are left as suit one wave. */
    <R> R next(Session session, int left, IntFunction<R> job) {
        Store store = session.store();
        Stopwatch watch = Stopwatch.start();
        R results = job.apply(
                store.isDurable()
                        ? (int) Math.min(
                                left, (long) tasksPerCore * session.runner().cores())
                        : left);
        tasksPerCore =
                (int) Math.max(1, tasksPerCore * Math.min(MOST_GROWTH, store.checkpointSeconds() / watch.seconds()));
        return results;
    }
}
