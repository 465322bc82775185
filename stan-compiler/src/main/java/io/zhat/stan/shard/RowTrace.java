package io.zhat.stan.shard;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.strip.RowGraph;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the term's program needs of the graph in which it is being traced. */
final class RowTrace {
    private final IdentityHashMap<Op, NotShardable> refusals = new IdentityHashMap<>();

    /** The last input of the graph, which stands for the row itself. */
    private Real row = Real.NAN;

    private @Nullable RowGraph graph;
    private boolean closed;

    /** Starts a run of the program, whose inputs are coordinates, then a row's cells, and then {@code last}. */
    void begin(Real last, int cells) {
        row = last;
        graph = last.isKnown() ? null : new RowGraph(last.graph(), last.node() - cells);
    }

    RowGraph graph() {
        return Objects.requireNonNull(graph);
    }

    /** Returns a number that may be computed with, so long as no result depends on it. */
    Real forbidden(NotShardable refusal) {
        if (closed) {
            throw refusal; // in a statement that was left to run time, where its uses cannot be followed
        }
        Op marker = Op.of("forbidden", (a, b, c) -> Double.NaN, Op.FLAT);
        refusals.put(marker, refusal);
        return Real.apply(marker, row);
    }

    /** Returns the entry of {@code table} at an unknown position from 1. */
    Real lookUp(Real[] table, Real position) {
        if (graph != null && !closed && position.graph() == row.graph() && graph.canLookUp(table, position)) {
            return graph.lookUp(table, position);
        }
        Real entry = table[0];
        for (int i = 1; i < table.length; i++) {
            entry = Real.select(position.equalTo(Real.of(i + 1)), table[i], entry);
        }
        return entry;
    }

    /** Ends the trace, and refuses it if {@code result} or a guard depends on a forbidden number. */
    RowGraph close(Real result) {
        closed = true;
        Graph traced = row.graph();
        BitSet needed = graph().ancestors(Stream.concat(Stream.of(result), traced.guards().stream())
                .toList());
        Optional<NotShardable> refusal = needed.stream()
                .mapToObj(node -> refusals.get(traced.nodes().op(node)))
                .filter(Objects::nonNull)
                .findFirst();
        if (refusal.isPresent()) {
            throw refusal.get();
        }
        return graph();
    }
}
