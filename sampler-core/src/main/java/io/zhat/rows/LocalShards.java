package io.zhat.rows;

import io.zhat.task.Merge;
import io.zhat.task.ThreadRunner;
import java.io.Serializable;
import java.util.List;
import java.util.function.LongFunction;

/**
 * Blocks in the memory of this process, which its threads share.
 *
 * @param places gives the words of {@link #locate}
 */
public record LocalShards(LongFunction<String> places, ThreadRunner threads, List<RowBlock> blocks) implements Shards {
    /** {@code source} is what messages call the table. */
    public LocalShards(String source, ThreadRunner threads, List<RowBlock> blocks) {
        this(row -> "in " + source + ", row " + (row + 1), threads, blocks);
    }

    @Override
    public long rows() {
        return blocks.stream().mapToLong(RowBlock::size).sum();
    }

    @Override
    public <R extends Serializable> R reduce(String name, BlockTask<R> task, Merge<R> merge) {
        return threads.reduce(name, blocks.size(), index -> task.run(blocks.get(index)), merge);
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return () -> value;
    }

    @Override
    public String locate(long row) {
        return places.apply(row);
    }
}
