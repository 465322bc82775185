package io.zhat.stan.tree;

import org.jspecify.annotations.Nullable;

/** What selects along one axis. */
public sealed interface Index {
    /** One for each record, so that the build checks that a {@code switch} leaves none out. */
    enum Kind {
        SINGLE,
        MULTIPLE,
        SLICE
    }

    Kind kind();

    /** An int: the axis disappears. */
    record Single(Expression position) implements Index {
        @Override
        public Kind kind() {
            return Kind.SINGLE;
        }
    }

    /** An array of ints. */
    record Multiple(Expression positions) implements Index {
        @Override
        public Kind kind() {
            return Kind.MULTIPLE;
        }
    }

    /** {@code from:to}, where a missing end is the axis's own. */
    record Slice(@Nullable Expression from, @Nullable Expression to) implements Index {
        @Override
        public Kind kind() {
            return Kind.SLICE;
        }
    }
}
