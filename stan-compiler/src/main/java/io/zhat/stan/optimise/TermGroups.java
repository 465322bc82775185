package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds neighbouring terms that share work which no other term needs, as the two halves of a log-sum-exp do. Added as
 * one, they make one loop, and what they share need not go through memory.
 */
final class TermGroups {
    private static final int LARGEST = 4;

    private TermGroups() {}

    /** Returns, for the first term of each group, where the group ends. */
    static int[] ends(Nodes nodes, int inputs, Terms terms) {
        // The first and the last term that need each node.
        int[] first = new int[nodes.size()];
        int[] last = new int[nodes.size()];
        Arrays.fill(first, Integer.MAX_VALUE);
        for (int term = 0; term < terms.size(); term++) {
            first[terms.reference(term)] = term;
            last[terms.reference(term)] = term;
        }
        BitSet tiedToNext = new BitSet();
        for (int node = nodes.size() - 1; node >= inputs; node--) {
            if (first[node] <= last[node]) {
                if (last[node] - first[node] < LARGEST) {
                    tiedToNext.set(first[node], last[node]);
                }
                for (int i = 0; i < nodes.arity(node); i++) {
                    int operand = nodes.operand(node, i);
                    if (!Nodes.isConstant(operand)) {
                        first[operand] = Math.min(first[operand], first[node]);
                        last[operand] = Math.max(last[operand], last[node]);
                    }
                }
            }
        }
        int[] ends = IntStream.rangeClosed(1, terms.size()).toArray();
        for (int start = tiedToNext.nextSetBit(0); start >= 0; ) {
            int end = tiedToNext.nextClearBit(start) + 1;
            if (end - start <= LARGEST) {
                ends[start] = end;
            }
            start = tiedToNext.nextSetBit(end);
        }
        return ends;
    }
}
