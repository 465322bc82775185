package io.zhat.stan.prior;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts laws so that each comes after those that it needs (Kahn's algorithm). A cycle is broken by a stand-in. */
final class DrawOrder {
    /** A node or a law, which goes when nothing is left that it waits for. */
    private static final class Waiter {
        final Runnable action;
        int awaited;

        Waiter(Runnable action) {
            this.action = action;
        }
    }

    private final Map<Integer, List<Waiter>> waiting = new HashMap<>();
    private final Deque<Waiter> ready = new ArrayDeque<>();
    private final BitSet done = new BitSet();
    private final Map<Site, Law> open;
    private final List<Law> order = new ArrayList<>();

    private DrawOrder(Map<Site, Law> laws) {
        open = new LinkedHashMap<>(laws);
    }

    /** Sorts the laws of all sites, which are given in the order of their declarations. */
    static List<Law> of(Map<Site, Law> laws, Ancestry ancestry) {
        return new DrawOrder(laws).sort(ancestry);
    }

    /** Returns each law once, though it may be that of many sites. */
    static List<Law> distinct(Map<Site, Law> laws) {
        return laws.entrySet().stream()
                .filter(entry -> entry.getValue().sites().get(0).equals(entry.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }

    private List<Law> sort(Ancestry ancestry) {
        Nodes nodes = ancestry.graph.nodes();
        ancestry.members.stream()
                .filter(node -> !nodes.is(node, Ops.INPUT))
                .forEach(node -> await(Ancestry.operands(nodes, node), () -> finish(node)));
        distinct(open).forEach(this::schedule);
        while (!open.isEmpty()) {
            if (ready.isEmpty()) {
                // The bounds of the first open site depend only on sites before it, so its stand-in can go.
                for (Site site : open.values().iterator().next().sites()) {
                    Law standIn = FreeLaw.of(site);
                    open.put(site, standIn);
                    schedule(standIn);
                }
            }
            ready.remove().action.run();
        }
        return order;
    }

    private void schedule(Law law) {
        Set<Integer> own = law.sites().stream()
                .flatMap(site -> Arrays.stream(site.value.toReals()))
                .map(Real::node)
                .collect(Collectors.toSet());
        // Within one law, an element of an ordered vector is placed after the one that bounds it.
        Stream<Real> bounds = law.sites().stream()
                .flatMap(site -> site.needs().stream())
                .filter(bound -> !own.contains(bound.node()));
        await(
                Stream.concat(law.needs().stream(), bounds)
                        .filter(need -> !need.isConstant())
                        .mapToInt(Real::node),
                () -> {
                    if (law.equals(open.get(law.sites().get(0)))) {
                        order.add(law);
                        law.sites().forEach(open::remove);
                        own.stream().sorted().forEach(this::finish);
                    }
                });
    }

    private void await(IntStream nodes, Runnable action) {
        Waiter waiter = new Waiter(action);
        nodes.filter(node -> !done.get(node)).forEach(node -> {
            waiter.awaited++;
            waiting.computeIfAbsent(node, unused -> new ArrayList<>()).add(waiter);
        });
        if (waiter.awaited == 0) {
            ready.add(waiter);
        }
    }

    private void finish(int node) {
        done.set(node);
        for (Waiter waiter : waiting.getOrDefault(node, List.of())) {
            if (--waiter.awaited == 0) {
                ready.add(waiter);
            }
        }
    }
}
