package io.zhat.stan.shard;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.strip.ColumnFormula;
import io.zhat.stan.strip.RowGraph;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the term's program needs of the graph in which it is being traced. */
final class RowTrace {
    private final IdentityHashMap<Op, NotShardable> refusals = new IdentityHashMap<>();

    /** The last input of the graph, which stands for the row itself. */
    private Real row = Real.NAN;

    private final List<Real> variates = new ArrayList<>();
    private @Nullable RowGraph graph;
    private boolean closed;

    /** Starts a run of the program, whose inputs are coordinates, then a row's cells, and then {@code last}. */
    void begin(Real last, int cells) {
        row = last;
        variates.clear();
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

    /** Notes the first argument of a log density, and returns it. */
    Value observe(Value variate) {
        for (Real number : graph == null || closed ? new Real[0] : variate.toReals()) {
            if (!number.isConstant() && number.graph() == row.graph()) {
                variates.add(number);
            }
        }
        return variate;
    }

    /** Returns the variates that the cells of the row alone give. */
    Observations observations() {
        RowGraph traced = graph();
        return new Observations(variates.stream()
                .filter(number -> !traced.dependsOnPoint(number)
                        && refusalOf(List.of(number)).isEmpty())
                .map(Real::node)
                .distinct()
                .map(node -> new ColumnFormula(traced, traced.graph().real(node)))
                .toList());
    }

    /** Ends the trace, and refuses it if {@code result} or a guard depends on a forbidden number. */
    RowGraph close(Real result) {
        closed = true;
        Optional<NotShardable> refusal = refusalOf(
                Stream.concat(Stream.of(result), row.graph().guards().stream()).toList());
        if (refusal.isPresent()) {
            throw refusal.get();
        }
        return graph();
    }

    private Optional<NotShardable> refusalOf(List<Real> numbers) {
        return graph().ancestors(numbers).stream()
                .mapToObj(node -> refusals.get(row.graph().nodes().op(node)))
                .filter(Objects::nonNull)
                .findFirst();
    }
}
