package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;

/** Adds nodes to a list unless an equal one is there. */
final class UniqueNodes {
    private final Nodes nodes;
    /** Open addressing; an entry is a hash in the high half and a node plus one in the low half. */
    private long[] table = new long[256];

    private int count;

    UniqueNodes(Nodes nodes) {
        this.nodes = nodes;
    }

    /** Returns the node of {@code op} on the operands just pushed: a new one, or an equal older one. */
    int add(Op op, int site) {
        int node = nodes.add(op, site);
        int hash = hash(node);
        int slot = hash & (table.length - 1);
        for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
            int other = (int) table[slot] - 1;
            if ((int) (table[slot] >> 32) == hash && areEqual(other, node)) {
                nodes.removeLast();
                return other;
            }
        }
        table[slot] = ((long) hash << 32) | (node + 1);
        if (++count > table.length / 4 * 3) {
            grow();
        }
        return node;
    }

    private void grow() {
        long[] old = table;
        table = new long[2 * old.length];
        for (long entry : old) {
            if (entry != 0) {
                int slot = (int) (entry >> 32) & (table.length - 1);
                while (table[slot] != 0) {
                    slot = (slot + 1) & (table.length - 1);
                }
                table[slot] = entry;
            }
        }
    }

    private int hash(int node) {
        long hash = identity(nodes.op(node)).hashCode();
        for (int i = 0; i < nodes.arity(node); i++) {
            hash = (hash + key(nodes.operand(node, i))) * 0x9e3779b97f4a7c15L;
            hash ^= hash >>> 29;
        }
        return Long.hashCode(hash * 0x9e3779b97f4a7c15L);
    }

    private boolean areEqual(int first, int second) {
        if (nodes.arity(first) != nodes.arity(second)
                || !identity(nodes.op(first)).equals(identity(nodes.op(second)))) {
            return false;
        }
        for (int i = 0; i < nodes.arity(first); i++) {
            int a = nodes.operand(first, i);
            int b = nodes.operand(second, i);
            if (Nodes.isConstant(a) != Nodes.isConstant(b) || key(a) != key(b)) {
                return false;
            }
        }
        return true;
    }

    private long key(int reference) {
        return Nodes.isConstant(reference) ? Double.doubleToLongBits(nodes.constant(reference)) : reference;
    }

    private static Object identity(Op op) {
        return op.kind() == Op.Kind.APPLY ? op.operator() : op;
    }
}
