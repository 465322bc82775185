package io.zhat.task;

import java.io.Serializable;
import java.util.List;

/** Combines the results of two neighbouring ranges of indexes, the lower one first. */
@FunctionalInterface
public interface Merge<R extends Serializable> extends Serializable {
    R merge(R lower, R upper);

    /**
     * Merges a list that is not empty by neighbouring pairs, level by level. An aligned block of 2^k results is a
     * subtree, so a runner may merge such blocks where they were computed without changing a bit.
     */
    default R tree(List<R> results) {
        int size = results.size();
        if (size == 1) {
            return results.get(0);
        }
        int half = Integer.highestOneBit(size - 1);
        return merge(tree(results.subList(0, half)), tree(results.subList(half, size)));
    }
}
