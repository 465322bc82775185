package io.zhat.stan.eval;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** What a trace shares with the recordings of its regions, which are made later and on any thread. */
final class RegionCache {
    final boolean differentiable;
    private final IdentityHashMap<Object, Uses> uses = new IdentityHashMap<>();
    private final IdentityHashMap<Statement, Map<Set<Symbol>, Footprint>> footprints = new IdentityHashMap<>();
    private final Map<Object, Operator> operators = new ConcurrentHashMap<>();

    RegionCache(boolean differentiable) {
        this.differentiable = differentiable;
    }

    synchronized Uses uses(Statement statement, Program program) {
        return uses.computeIfAbsent(statement, unused -> Uses.of(statement, program));
    }

    synchronized Uses uses(Expression expression, Program program) {
        return uses.computeIfAbsent(expression, unused -> Uses.of(expression, program));
    }

    synchronized Footprint footprint(Statement statement, Set<Symbol> unpinned) {
        return footprints
                .computeIfAbsent(statement, unused -> new HashMap<>())
                .computeIfAbsent(Set.copyOf(unpinned), unused -> new Footprint(statement, unpinned));
    }

    /** Returns the one operator of a key, so that calls for many rows or subjects share their code. */
    Operator operator(Object key, Supplier<Operator> maker) {
        Operator known = operators.get(key);
        if (known != null) {
            return known;
        }
        Operator made = maker.get(); // outside the map's lock, since it may ask for others
        return Objects.requireNonNullElse(operators.putIfAbsent(key, made), made);
    }
}
