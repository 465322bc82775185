package io.zhat.stan.codegen;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a loop does for each row in one direction: it loads some nodes, computes others, and stores some. */
final class Pass {
    /** Writes a reference to a place. Strided and relative values are overwritten, and every other place is added to. */
    record Store(int reference, OperandLocation place) {
        boolean overwrites() {
            return (place instanceof OperandLocation.Strided strided && !strided.adjoint())
                    || (place instanceof OperandLocation.Relative relative && !relative.adjoint());
        }
    }

    final Nodes nodes;
    final List<Store> stores;
    private final Map<Integer, OperandLocation> loads;
    private final int[] uses;
    private final BitSet invariant = new BitSet();

    Pass(Nodes nodes, Map<Integer, OperandLocation> loads, List<Store> stores) {
        this.nodes = nodes;
        this.loads = Map.copyOf(loads);
        this.stores = List.copyOf(stores);
        uses = new int[nodes.size()];
        stores.stream().filter(store -> store.reference() >= 0).forEach(store -> uses[store.reference()]++);
        for (int node = nodes.size() - 1; node >= 0; node--) {
            if (uses[node] > 0 && load(node) == null) {
                operands(node).filter(operand -> operand >= 0).forEach(operand -> uses[operand]++);
            }
        }
        for (int node : needed()) {
            invariant.set(
                    node,
                    load(node) == null
                            ? operands(node).allMatch(this::isInvariant)
                            : load(node) instanceof OperandLocation.Fixed);
        }
    }

    /** Returns the nodes that the stores need, operands first. */
    int[] needed() {
        return IntStream.range(0, uses.length).filter(node -> uses[node] > 0).toArray();
    }

    int uses(int node) {
        return uses[node];
    }

    /** Returns where the node is read from, or null if it is computed. */
    @Nullable
    OperandLocation load(int node) {
        return loads.get(node);
    }

    boolean computes(int reference, Op op) {
        return nodes.is(reference, op) && load(reference) == null;
    }

    /** Returns whether all rows have the same value for it. */
    boolean isInvariant(int reference) {
        return reference < 0 || invariant.get(reference);
    }

    /** Returns whether computing the node again would cost more than storing it. */
    boolean isExpensive(int node) {
        return switch (nodes.op(node).kind()) {
            case DIVIDE, SQRT, EXP, LOG, LOG1P, CALL -> load(node) == null;
            case LINEAR -> load(node) == null && gathers(node) > 1;
            default -> false;
        };
    }

    /** Returns roughly the nanoseconds for a number of rows. */
    double cost(int rows, boolean wide) {
        double cost = 0;
        for (int node : needed()) {
            double scalar = nodes.op(node).kind() == Op.Kind.CALL ? 15 : isExpensive(node) ? 4 : 0.3;
            cost += isInvariant(node) ? scalar : wide && scalar < 15 ? 3 + rows * scalar / 5 : rows * scalar;
        }
        return cost;
    }

    private long gathers(int node) {
        return operands(node)
                .filter(operand -> load(operand) instanceof OperandLocation.Gathered)
                .count();
    }

    private IntStream operands(int node) {
        return IntStream.range(0, nodes.arity(node)).map(i -> nodes.operand(node, i));
    }
}
