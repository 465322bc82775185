package io.zhat.summary;

import io.zhat.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shares out the columns of stored draws. Each column is worked on whole, so no result depends on the sharing. */
public final class Workers {
    /** A block of this many values takes 32 MB. */
    private static final long BLOCK_VALUES = 1 << 22;
    /** What ranking a column takes for each of its draws, with all its scratch space. */
    private static final long BYTES_PER_DRAW = 56;

    /** Gives what is computed from a column. It may keep scratch space, since it serves one thread. */
    @FunctionalInterface
    public interface ColumnFunction<R> {
        R apply(int column, double[][] chains);
    }

    /** Makes a {@link ColumnFunction} where the work is done. */
    @FunctionalInterface
    public interface ColumnWork<R> extends Serializable {
        ColumnFunction<R> start();
    }

    private final @Nullable Supplier<SparkJobs> jobs;

    private Workers(@Nullable Supplier<SparkJobs> jobs) {
        this.jobs = jobs;
    }

    public static Workers on(SparkJobs jobs) {
        return new Workers(() -> jobs);
    }

    /** Asks for the context only when there is work for it, so that bad input costs a cluster nothing. */
    public static Workers on(Supplier<SparkJobs> jobs) {
        return new Workers(jobs);
    }

    /** Returns this JVM's threads, which finish most stored runs sooner than Spark starts. */
    public static Workers inProcess() {
        return new Workers(null);
    }

    /** Returns the results for indexes 0 to {@code count - 1}, in order. */
    public <R extends Serializable> List<R> run(String name, int count, SparkJobs.Piece<R> piece) {
        // A local job of one piece would only add the scheduler's delay.
        return jobs == null || (count == 1 && jobs.get().context().isLocal())
                ? IntStream.range(0, count).parallel().mapToObj(piece::run).toList()
                : jobs.get().run(name, count, piece);
    }

    /** Returns a result for each of the layout's {@code columns}, which ascend. */
    public <R extends Serializable> List<R> map(String name, Draws draws, int[] columns, ColumnWork<R> work) {
        long rows = Math.max(1, draws.count());
        int width = (int) Math.max(1, BLOCK_VALUES / rows);
        int shares = Math.min(columns.length, shares(rows, rows * columns.length));
        List<ArrayList<R>> results = run(name, shares, share -> {
            int from = (int) ((long) columns.length * share / shares);
            int to = (int) ((long) columns.length * (share + 1) / shares);
            return new ArrayList<>(mapInBlocks(draws, Arrays.copyOfRange(columns, from, to), width, work.start()));
        });
        return results.stream().flatMap(List::stream).toList();
    }

    /** Shares that run in this JVM are no more than its heap holds at once, however many cores it has. */
    private int shares(long rows, long values) {
        long cores = jobs == null
                ? Runtime.getRuntime().availableProcessors()
                : jobs.get().parallelism();
        if (jobs == null || jobs.get().context().isLocal()) {
            long each = BYTES_PER_DRAW * rows + Double.BYTES * BLOCK_VALUES;
            cores = Math.min(cores, Runtime.getRuntime().maxMemory() * 2 / 3 / each);
        }
        return (int) Math.max(1, Math.min(cores, values * 16 / BLOCK_VALUES));
    }

    private static <R> List<R> mapInBlocks(Draws draws, int[] columns, int width, ColumnFunction<R> function) {
        List<R> results = new ArrayList<>(columns.length);
        for (int start = 0, end; start < columns.length; start = end) {
            end = start + 1;
            while (end < columns.length && columns[end] - columns[start] < width) {
                end++;
            }
            double[][][] block = draws.columns(columns[start], columns[end - 1] + 1);
            for (int i = start; i < end; i++) {
                results.add(function.apply(columns[i], block[columns[i] - columns[start]]));
            }
        }
        return results;
    }
}
