package io.zhat.rows;

import io.zhat.task.Merge;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/**
 * The blocks of a table, wherever they are kept. Block k holds the rows from k times {@link RowBlock#ROWS} on, and results
 * merge as {@link Merge#tree} does, so no bit depends on the cores, the partitions or the format of the files.
 */
public interface Shards {
    /** Work on one block, whose result depends on nothing else. It may run twice, and on several threads at once. */
    @FunctionalInterface
    interface BlockTask<R extends Serializable> extends Serializable {
        R run(RowBlock block);
    }

    /** A value that tasks may hold without carrying it. */
    @FunctionalInterface
    interface Shared<T> extends Serializable {
        T get();
    }

    /** Returns the number of rows, which is not 0. */
    long rows();

    /** Makes one pass over the data. {@code name} is shown to the user. */
    <R extends Serializable> R reduce(String name, BlockTask<R> task, Merge<R> merge);

    /** A row of the table, and its number from 0. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Row(long number, double[] cells) implements Serializable {}

    /** Returns the first row that {@code finder} finds. It gives a row of its block, or else -1. */
    default Optional<Row> firstRow(String name, BlockTask<Integer> finder) {
        Row[] found = reduce(
                name,
                block -> {
                    int row = finder.run(block);
                    return row < 0 ? new Row[0] : new Row[] {new Row(block.first() + row, block.row(row))};
                },
                (lower, upper) -> lower.length > 0 ? lower : upper);
        return Arrays.stream(found).findFirst();
    }

    /** Returns a digest of every cell, in order. */
    default String digest() {
        return this.<String>reduce(
                "the digest of the rows",
                RowBlock::digest,
                (lower, upper) -> RowBlock.digestOf((lower + upper).getBytes(StandardCharsets.US_ASCII)));
    }

    /** Sends a value once to each JVM that holds blocks, so that what it compiles there serves every pass. */
    <T extends Serializable> Shared<T> share(T value);

    /** Returns words such as "in part-3.csv, row 17" for a row of the table, which counts from 0. */
    String locate(long row);
}
