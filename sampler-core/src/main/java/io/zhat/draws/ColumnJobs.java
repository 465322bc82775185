package io.zhat.draws;

import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Shares out the columns of stored draws. Each column is worked on whole, so no result depends on the sharing. */
public final class ColumnJobs {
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
        ColumnFunction<R> start(Draws near);
    }

    /** Gives what is computed from the sampler's columns. */
    @FunctionalInterface
    public interface SamplerWork<R> extends Serializable {
        R apply(Draws near);
    }

    private ColumnJobs() {}

    /** Runs one task, which may read the sampler's columns. */
    public static <R extends Serializable> R once(Runner runner, String name, Draws draws, SamplerWork<R> work) {
        return once(runner, name, draws, 0, 0, work);
    }

    /** Runs one task, which may also read the columns from {@code from} up to {@code to}. */
    public static <R extends Serializable> R once(
            Runner runner, String name, Draws draws, int from, int to, SamplerWork<R> work) {
        StoredDraws stored = draws.stored();
        return stored.source()
                .byColumns(runner, name, stored, new int[] {from, to}, (share, near) -> work.apply(draws.with(near)))
                .get(0);
    }

    /** Returns a result for each of the layout's {@code columns}, which ascend. */
    public static <R extends Serializable> List<R> map(
            Runner runner, String name, Draws draws, int[] columns, ColumnWork<R> work) {
        if (columns.length == 0) {
            return List.of();
        }
        StoredDraws stored = draws.stored();
        long rows = Math.max(1, draws.count());
        int width = (int) Math.max(1, BLOCK_VALUES / rows);
        int shares = (int) Math.min(columns.length, shares(runner, stored.source(), rows, rows * columns.length));
        int[] starts = IntStream.rangeClosed(0, shares)
                .map(share -> (int) ((long) columns.length * share / shares))
                .toArray();
        int[] bounds = Arrays.stream(starts)
                .map(start -> start < columns.length ? columns[start] : columns[start - 1] + 1)
                .toArray();
        List<ArrayList<R>> results = stored.source()
                .byColumns(
                        runner,
                        name,
                        stored,
                        bounds,
                        (share, near) -> mapInBlocks(
                                draws.with(near),
                                Arrays.copyOfRange(columns, starts[share], starts[share + 1]),
                                width,
                                work));
        return results.stream().flatMap(List::stream).toList();
    }

    /** Shares that run in this JVM are no more than its heap holds at once, however many cores it has. */
    private static long shares(Runner runner, DrawSource source, long rows, long values) {
        long cores = runner.cores();
        if (runner.isLocal()) {
            long each = BYTES_PER_DRAW * rows + Double.BYTES * BLOCK_VALUES;
            cores = Math.min(cores, Runtime.getRuntime().maxMemory() * 2 / 3 / each);
        }
        // Each block is one more reading of the files, whichever task makes it, so a cluster is offered them all.
        long blocks = 1 + values / BLOCK_VALUES;
        long fewest = source.holdsShares() ? blocks : runner.isLocal() ? 1 : Math.min(blocks, runner.width());
        // A share of under a sixteenth of a block is done before a task could start.
        return Math.max(fewest, Math.min(cores, values * 16 / BLOCK_VALUES));
    }

    @SuppressWarnings("NonApiType") // A task must return what is known to be serialisable.
    private static <R> ArrayList<R> mapInBlocks(Draws draws, int[] columns, int width, ColumnWork<R> work) {
        ColumnFunction<R> function = work.start(draws);
        ArrayList<R> results = new ArrayList<>(columns.length);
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
