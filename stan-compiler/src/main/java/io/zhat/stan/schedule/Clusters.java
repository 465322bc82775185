package io.zhat.stan.schedule;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.TraceOptimiser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Cuts a circuit into clusters, each with one <em>root</em> whose value others may read. A node joins the cluster of
 * its users if they all share one, so its value can stay in a register.
 */
final class Clusters {
    /** An estimate on the safe side of a cluster's bytecode. HotSpot compiles no method of more than 8,000 bytes. */
    private static final int MAX_BYTES = 6_800;
    /** A linear node with more terms is a cluster of its own, and runs as a matrix product. */
    private static final int MAX_SHORT_TERMS = 12;

    private static final int DEAD = -1;
    private static final int SHARED = -2;

    private final Circuit circuit;
    private final Nodes nodes;
    private final int[] roots;
    private final Map<Op, Integer> compositeSizes = new HashMap<>();
    private final BitSet differentiated = new BitSet();

    Clusters(Circuit circuit, boolean withDerivatives) {
        this.circuit = circuit;
        this.nodes = circuit.nodes();
        roots = new int[nodes.size()];
        cut(node -> false);
        Set<Integer> shared = oftenSharedRoles();
        if (!shared.isEmpty()) {
            cut(node -> shared.contains(role(node)));
        }
        if (withDerivatives) {
            markDifferentiated();
        }
    }

    /** Returns the root of a live node's cluster. That of an operator's result is the application. */
    int rootOf(int node) {
        return roots[node];
    }

    boolean isRoot(int node) {
        return roots[node] == node && node >= circuit.inputs();
    }

    /** Returns whether a derivative flows back to the node. One that serves only comparisons may well have none. */
    boolean isDifferentiated(int node) {
        return differentiated.get(node);
    }

    boolean isLongLinear(int node) {
        return nodes.is(node, Ops.LINEAR) && nodes.arity(node) > 2 * MAX_SHORT_TERMS + 1;
    }

    private void cut(IntPredicate standsAlone) {
        Arrays.fill(roots, DEAD);
        Arrays.fill(roots, circuit.firstTerm(), roots.length, SHARED);
        Arrays.stream(circuit.results()).filter(result -> result >= 0).forEach(result -> roots[result] = SHARED);
        short[] sizes = new short[roots.length];
        for (int node = roots.length - 1; node >= 0; node--) {
            int root = roots[node];
            if (root == DEAD) {
                continue;
            }
            if (nodes.is(node, Ops.RESULT)) {
                roots[node] = nodes.operand(node, 0);
                roots[nodes.operand(node, 0)] = SHARED;
                continue;
            }
            boolean whole = node < circuit.inputs() || nodes.op(node).kind() == Op.Kind.APPLY || isLongLinear(node);
            if (whole || root == SHARED || sizes[root] + size(node) > MAX_BYTES || standsAlone.test(node)) {
                root = node;
                roots[node] = node;
            }
            sizes[root] = (short) (whole ? 0 : sizes[root] + size(node));
            for (int i = 0; i < nodes.arity(node); i++) {
                int operand = nodes.operand(node, i);
                if (operand >= 0) {
                    roots[operand] = !whole && (roots[operand] == DEAD || roots[operand] == root) ? root : SHARED;
                }
            }
        }
    }

    private int size(int node) {
        Op op = nodes.op(node);
        boolean simple = op.kind() != Op.Kind.COMPOSITE && op.kind() != Op.Kind.CALL;
        int bytes = simple ? 0 : 16 * compositeSizes.computeIfAbsent(op, Clusters::sizeWithDerivatives);
        for (int i = 0; i < nodes.arity(node); i++) {
            bytes += Nodes.isConstant(nodes.operand(node, i)) ? 24 : 52;
        }
        return Math.min(bytes, MAX_BYTES);
    }

    private static int sizeWithDerivatives(Op op) {
        Graph trace = Graph.trace();
        Real[] x = trace.inputs(3);
        List<Real> results = new ArrayList<>(List.of(Real.apply(op, x[0], x[1], x[2])));
        IntStream.range(0, op.arity()).forEach(i -> results.add(op.pullBack(i, x, results.get(0), Real.ONE)));
        return TraceOptimiser.lowered(trace, results).nodes().size();
    }

    /**
     * Where many nodes of a role are roots, such as the means of groups, all should be. Otherwise each group that
     * happens to have a single observation would give that observation another shape.
     */
    private Set<Integer> oftenSharedRoles() {
        Map<Integer, int[]> counts = new HashMap<>();
        for (int node = circuit.inputs(); node < circuit.firstTerm(); node++) {
            if (roots[node] != DEAD && !nodes.is(node, Ops.RESULT)) {
                counts.computeIfAbsent(role(node), unused -> new int[2])[roots[node] == node ? 0 : 1]++;
            }
        }
        return counts.entrySet().stream()
                .filter(entry -> entry.getValue()[0] >= 4
                        && entry.getValue()[1] > 0
                        && 4L * entry.getValue()[0] >= entry.getValue()[1])
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** A hash that is equal for the nodes which one expression makes in different iterations. */
    private int role(int node) {
        int role = origin(node);
        for (int i = 0; i < Math.min(nodes.arity(node), 5); i++) {
            role = role * 1_000_003 + origin(nodes.operand(node, i));
        }
        return role;
    }

    private int origin(int reference) {
        return reference < 0
                ? 0
                : (nodes.site(reference) * 31 + nodes.op(reference).toString().hashCode()) * 31
                        + nodes.arity(reference);
    }

    private void markDifferentiated() {
        differentiated.set(circuit.firstTerm(), nodes.size());
        Arrays.stream(circuit.results()).filter(result -> result >= 0).forEach(differentiated::set);
        for (int node = nodes.size() - 1; node >= 0; node = differentiated.previousSetBit(node - 1)) {
            for (int i = 0; differentiated.get(node) && i < nodes.arity(node); i++) {
                if (nodes.operand(node, i) >= 0 && nodes.op(node).isDifferentiableBy(i)) {
                    differentiated.set(nodes.operand(node, i));
                }
            }
        }
    }
}
