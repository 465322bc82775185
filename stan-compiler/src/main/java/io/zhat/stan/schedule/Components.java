package io.zhat.stan.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/** The strongly connected components of a directed graph (Tarjan 1972), each after all that it points to. */
final class Components {
    private final List<? extends Collection<Integer>> edges;
    private final List<List<Integer>> components = new ArrayList<>();
    private final Deque<Integer> open = new ArrayDeque<>();
    /** 0 before a vertex is met, and the largest int once its component is closed. */
    private final int[] order;

    private int visited;

    private Components(List<? extends Collection<Integer>> edges) {
        this.edges = edges;
        order = new int[edges.size()];
    }

    static List<List<Integer>> of(List<? extends Collection<Integer>> edges) {
        Components search = new Components(edges);
        for (int vertex = 0; vertex < edges.size(); vertex++) {
            search.visit(vertex);
        }
        return search.components;
    }

    /** Returns the earliest open vertex that can be reached from this one. */
    private int visit(int vertex) {
        if (order[vertex] != 0) {
            return order[vertex];
        }
        order[vertex] = ++visited;
        open.push(vertex);
        int earliest = order[vertex];
        for (int next : edges.get(vertex)) {
            earliest = Math.min(earliest, visit(next));
        }
        if (earliest == order[vertex]) {
            List<Integer> component = new ArrayList<>();
            while (order[vertex] != Integer.MAX_VALUE) {
                order[open.element()] = Integer.MAX_VALUE;
                component.add(open.pop());
            }
            components.add(component);
        }
        return earliest;
    }
}
