package io.zhat.task;

import io.zhat.model.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Runs pieces on threads of this process. With one thread, that is the caller's. */
public record ThreadRunner(int threads) implements Runner {
    /** So many blocks of a reduction for each thread even out pieces of unequal cost. */
    private static final int BLOCKS_PER_THREAD = 16;

    /** A piece stops at its next evaluation. One that takes longer than this is left to end by itself. */
    private static final int STOPPING_SECONDS = 10;

    public ThreadRunner {
        BadInputException.require(threads >= 1, "threads must be 1 or more", threads);
    }

    public static ThreadRunner onAllCores() {
        return new ThreadRunner(Runtime.getRuntime().availableProcessors());
    }

    @Override
    public <R extends Serializable> List<R> run(String name, int count, Piece<R> piece) {
        if (threads == 1 || count <= 1) {
            return IntStream.range(0, count).mapToObj(piece::run).toList();
        }
        ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, count));
        try {
            List<Future<R>> pending = IntStream.range(0, count)
                    .mapToObj(index -> pool.submit(() -> piece.run(index)))
                    .toList();
            return pending.stream().map(Cancellation::await).toList();
        } finally {
            stop(pool);
        }
    }

    private static void stop(ExecutorService pool) {
        pool.shutdownNow();
        boolean interrupted = Thread.interrupted();
        try {
            pool.awaitTermination(STOPPING_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException again) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public <R extends Serializable> R reduce(String name, int count, Piece<R> piece, Merge<R> merge) {
        return reduceInBlocks(this, BLOCKS_PER_THREAD * threads, name, count, piece, merge);
    }

    /** Makes a reduction from at most so many pieces of a runner, each of which merges a subtree. */
    public static <R extends Serializable> R reduceInBlocks(
            Runner runner, int mostBlocks, String name, int count, Piece<R> piece, Merge<R> merge) {
        int block = Merge.blockSize(count, mostBlocks);
        return merge.tree(runner.run(
                name,
                (count + block - 1) / block,
                index -> merge.tree(piece::run, index * block, Math.min(count, (index + 1) * block))));
    }

    @Override
    public int cores() {
        return threads;
    }

    @Override
    public boolean isLocal() {
        return true;
    }
}
