package io.zhat.stan.rows;

import io.zhat.task.Merge;
import java.io.Serializable;

/** The blocks of a table, wherever they are kept. The blocks, and the order of merging, follow from the data alone. */
public interface Shards {
    /** Work on one block, whose result depends on nothing else. It may run twice, and on several threads at once. */
    @FunctionalInterface
    interface BlockTask<R extends Serializable> extends Serializable {
        R run(Block block);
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

    /** Sends a value once to each JVM that holds blocks, so that what it compiles there serves every pass. */
    <T extends Serializable> Shared<T> share(T value);

    /** Returns words such as "in part-3.csv, row 17" for a row of a block, which counts from 0. */
    String locate(Block.Origin origin, int row);
}
