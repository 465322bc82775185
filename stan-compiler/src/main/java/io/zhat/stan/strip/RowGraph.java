package io.zhat.stan.strip;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The trace of one row. Its first inputs belong to the point, and the others are the cells of the row. It knows which
 * of the two each node depends on, and adds one operation: a look-up in a table that all rows share.
 */
public final class RowGraph {
    private final Graph graph;
    private final int firstCell;
    private final IdentityHashMap<Op, Real[]> tables = new IdentityHashMap<>();
    private final BitSet ofPoint = new BitSet();
    private final BitSet ofRow = new BitSet();
    private int classified;

    public RowGraph(Graph graph, int firstCell) {
        this.graph = graph;
        this.firstCell = firstCell;
    }

    public Graph graph() {
        return graph;
    }

    int firstCell() {
        return firstCell;
    }

    public boolean dependsOnRow(Real number) {
        classify();
        return !number.isConstant() && ofRow.get(number.node());
    }

    public boolean dependsOnPoint(Real number) {
        classify();
        return !number.isConstant() && ofPoint.get(number.node());
    }

    public boolean canLookUp(Real[] table, Real position) {
        return dependsOnRow(position) && Arrays.stream(table).noneMatch(this::dependsOnRow);
    }

    /** Returns the entry at a position from 1. Outside the table it gives the nearest entry, so a guard must see to that. */
    public Real lookUp(Real[] table, Real position) {
        if (position.isConstant()) {
            return table[Math.min(Math.max(position.intValue(), 1), table.length) - 1];
        }
        Op op = Op.of("look_up", (a, b, c) -> Double.NaN, Op.FLAT);
        tables.put(op, table.clone());
        // Off the path, so that the entry is gated like any number from outside.
        Real path = graph.path();
        graph.setPath(Real.ONE);
        Real entry = Real.apply(op, position);
        graph.setPath(path);
        return entry;
    }

    /** Returns the nodes that the roots are computed from, themselves included. */
    public BitSet ancestors(Collection<Real> roots) {
        BitSet found = new BitSet();
        roots.stream().filter(root -> !root.isConstant()).forEach(root -> found.set(root.node()));
        for (int node = found.length() - 1; node >= 0; node = found.previousSetBit(node - 1)) {
            sources(node).forEach(found::set);
        }
        return found;
    }

    Op op(Real node) {
        return graph.nodes().op(node.node());
    }

    Real[] operands(Real node) {
        Nodes nodes = graph.nodes();
        Real[] operands = new Real[nodes.arity(node.node())];
        Arrays.setAll(operands, i -> graph.real(nodes.operand(node.node(), i)));
        return operands;
    }

    /** Returns the table of a look-up, or null for any other operation. */
    Real @Nullable [] table(Op op) {
        return tables.get(op);
    }

    /** Returns the nodes among the operands of a node and the entries of its table. */
    IntStream sources(int node) {
        Nodes nodes = graph.nodes();
        Real[] table = tables.get(nodes.op(node));
        return IntStream.concat(
                        IntStream.range(0, nodes.arity(node)).map(i -> nodes.operand(node, i)),
                        table == null ? IntStream.empty() : Arrays.stream(table).mapToInt(Real::node))
                .filter(reference -> !Nodes.isConstant(reference));
    }

    /** Returns c0 + c1 x1 + c2 x2 + ... for the operands of a linear node. */
    static Real linear(Real[] operands) {
        Real sum = operands[0];
        for (int i = 1; i < operands.length; i += 2) {
            sum = sum.plus(operands[i].times(operands[i + 1]));
        }
        return sum;
    }

    private void classify() {
        for (Nodes nodes = graph.nodes(); classified < nodes.size(); classified++) {
            boolean input = nodes.is(classified, Ops.INPUT);
            ofPoint.set(
                    classified,
                    input ? classified < firstCell : sources(classified).anyMatch(ofPoint::get));
            boolean looksUp = tables.containsKey(nodes.op(classified)); // which only a loop over rows can do
            ofRow.set(
                    classified,
                    input
                            ? classified >= firstCell
                            : looksUp || sources(classified).anyMatch(ofRow::get));
        }
    }
}
