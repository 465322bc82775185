package io.zhat.stan.strip;

import io.zhat.rows.RowBlock;
import io.zhat.stan.graph.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the steps of a {@link StripCode} work on, for one thread. */
final class StripMemory {
    /** The rows of a strip. A dozen columns of this length and their temporaries stay in the first cache. */
    static final int LENGTH = 256;

    final double[] strips;
    final int[] positions;
    final Operator.Workspace[] workspaces;

    @Nullable
    RowBlock block;

    /** The present strip, as rows of the block. */
    int from;

    int count;

    /** The numbers of the present point that all rows share. */
    double[] scalars = {};

    /** The sums of the present point over the strips so far. */
    double[] sums = {};

    StripMemory(int strips, int positions, List<Operator> operators) {
        this.strips = new double[strips * LENGTH];
        this.positions = new int[positions * LENGTH];
        workspaces = operators.stream().map(Operator::newWorkspace).toArray(Operator.Workspace[]::new);
    }
}
