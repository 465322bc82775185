package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;

/**
 * A function as the optimiser leaves it. It has results, and a sum: {@code offset} plus all nodes from
 * {@code firstTerm} on, which nothing else uses. Some nodes may be dead.
 *
 * @param inputs the number of inputs, which are the first nodes
 * @param results references
 */
@SuppressWarnings("ArrayRecordComponent") // never compared, and too long to box
public record Circuit(Nodes nodes, int inputs, int[] results, int firstTerm, double offset) {
    public boolean isTerm(int node) {
        return node >= firstTerm;
    }
}
