package io.zhat.stan.prior;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Real;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The nodes of a prior trace on which some numbers depend, numbered densely so that a {@link Replay} of them is small. */
final class Ancestry {
    final Graph graph;
    final BitSet members = new BitSet();
    private final int[] slots;

    Ancestry(Graph graph, Stream<Real> roots) {
        this.graph = graph;
        Nodes nodes = graph.nodes();
        roots.filter(root -> !root.isConstant()).forEach(root -> members.set(root.node()));
        slots = new int[members.length()];
        int count = 0;
        for (int node = members.length() - 1; node >= 0; node = members.previousSetBit(node - 1)) {
            slots[node] = count++;
            operands(nodes, node).forEach(members::set);
        }
    }

    /** Returns the operands that are not constants. */
    static IntStream operands(Nodes nodes, int node) {
        return IntStream.range(0, nodes.arity(node))
                .map(i -> nodes.operand(node, i))
                .filter(operand -> !Nodes.isConstant(operand));
    }

    boolean contains(Real number) {
        return !number.isConstant() && members.get(number.node());
    }

    int slot(int node) {
        return slots[node];
    }
}
