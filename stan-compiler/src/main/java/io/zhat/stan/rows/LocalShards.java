package io.zhat.stan.rows;

import io.zhat.task.Merge;
import java.io.Serializable;
import java.util.List;

/** Blocks in the memory of this process. */
public final class LocalShards implements Shards {
    private final List<Block> blocks;

    public LocalShards(List<Block> blocks) {
        this.blocks = List.copyOf(blocks);
    }

    @Override
    public long rows() {
        return blocks.stream().mapToLong(Block::size).sum();
    }

    @Override
    public <R extends Serializable> R reduce(String name, BlockTask<R> task, Merge<R> merge) {
        return merge.tree(blocks.stream().map(task::run).toList());
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return () -> value;
    }

    @Override
    public String locate(Block.Origin origin, int row) {
        return "in " + origin.source() + ", row " + (origin.skipped() + row + 1);
    }
}
