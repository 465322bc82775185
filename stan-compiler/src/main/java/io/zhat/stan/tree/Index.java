package io.zhat.stan.tree;

import org.jspecify.annotations.Nullable;

/** What selects along one axis. */
public sealed interface Index {
    /** An int: the axis disappears. */
    record Single(Expression position) implements Index {}

    /** An array of ints. */
    record Multiple(Expression positions) implements Index {}

    /** {@code from:to}, where a missing end is the axis's own. */
    record Slice(@Nullable Expression from, @Nullable Expression to) implements Index {}
}
