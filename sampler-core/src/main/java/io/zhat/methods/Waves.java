package io.zhat.methods;

import io.zhat.run.Cutoff;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.run.Store;
import io.zhat.task.Runner;
import java.util.function.Function;

/** Cuts numbered pieces of work into jobs that each take about the time between checkpoints. */
final class Waves {
    /** The first pieces may be quicker than the rest, so a wave is at most this many times the one before. */
    private static final int MOST_GROWTH = 16;

    /** Less work than this is no reason to ask a cluster for another core. */
    private static final double SECONDS_PER_CORE = 2;

    private final int tasksPerCore;
    private int piecesPerCore = 2;
    private double secondsPerPiece;

    /** Several tasks for each core even out pieces of unequal cost. One is best where each task writes a file. */
    Waves(int tasksPerCore) {
        this.tasksPerCore = tasksPerCore;
    }

    /**
     * Lets {@code job} make a wave of the pieces that are left. The wave has work for all the cores that they are
     * worth, held or not. The caller keeps the pieces before the first task that started too late.
     */
    <R> R next(Session session, int left, Function<Wave, R> job) {
        Store store = session.store();
        Runner runner = session.runner();
        double worth = store.isDurable() ? left * secondsPerPiece / SECONDS_PER_CORE : left;
        int cores = (int) Math.min(runner.width(), Math.max(runner.cores(), worth));
        int pieces = store.isDurable() ? (int) Math.min(left, (long) piecesPerCore * cores) : left;
        int tasks = Math.min(pieces, tasksPerCore * cores);
        Cutoff cutoff = Cutoff.after(store.checkpointSeconds(), runner.cores());
        Stopwatch watch = Stopwatch.start();
        R results = job.apply(new Wave(pieces, tasks, cutoff));
        secondsPerPiece = watch.seconds() * Math.min(tasks, runner.cores()) / pieces;
        piecesPerCore =
                (int) Math.max(1, piecesPerCore * Math.min(MOST_GROWTH, store.checkpointSeconds() / watch.seconds()));
        return results;
    }
}
