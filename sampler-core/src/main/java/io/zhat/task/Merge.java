package io.zhat.task;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/** Combines the results of two neighbouring ranges of indexes, the lower one first. */
@FunctionalInterface
public interface Merge<R extends Serializable> extends Serializable {
    R merge(R lower, R upper);

    /**
     * Merges a list that is not empty by neighbouring pairs, level by level. An aligned block of 2^k results is a
     * subtree, so a runner may merge such blocks where they were computed without changing a bit.
     */
    default R tree(List<R> results) {
        return tree(results::get, 0, results.size());
    }

    /** The same for the results from {@code from} up to {@code to}. Each is asked for late, so few are held at once. */
    default R tree(IntFunction<R> result, int from, int to) {
        if (to - from == 1) {
            return result.apply(from);
        }
        int middle = from + Integer.highestOneBit(to - from - 1);
        return merge(tree(result, from, middle), tree(result, middle, to));
    }

    /** Returns the least power of two that cuts {@code count} results into no more than so many blocks. */
    static int blockSize(int count, int mostBlocks) {
        return Math.max(1, 2 * Integer.highestOneBit((count - 1) / mostBlocks));
    }
}
