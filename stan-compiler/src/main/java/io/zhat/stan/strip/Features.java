package io.zhat.stan.strip;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Cuts a row's trace in two: from the coordinates to the features, and from the features and the row to the results.
 *
 * <p>With many rows a likelihood is close to normal in the numbers that the rows see, but not always in the
 * coordinates: the effects {@code sd * z[j]} of a non-centred model are pinned down, while sd and z slide along a
 * curve. So wherever the rows see fewer numbers than the coordinates that make them, those numbers are the features.
 */
final class Features {
    private final RowGraph whole;
    private final BitSet needed;
    private final List<Real> chosen;

    Features(RowGraph whole, List<Real> results) {
        this.whole = whole;
        needed = whole.ancestors(results);
        BitSet seen = new BitSet();
        results.stream().filter(this::isShared).forEach(result -> seen.set(result.node()));
        needed.stream()
                .filter(node -> whole.dependsOnRow(real(node)))
                .flatMap(whole::sources)
                .filter(node -> isShared(real(node)))
                .forEach(seen::set);
        chosen = choose(seen).stream().mapToObj(this::real).toList();
    }

    List<Real> chosen() {
        return chosen;
    }

    /** Copies the trace above the features into {@code upper}, and returns what stands there for a result. */
    UnaryOperator<Real> copyInto(RowGraph upper, Real[] inputs) {
        Real[] copies = new Real[needed.length()];
        Map<Integer, Real[]> outputs = new HashMap<>();
        UnaryOperator<Real> copyOf = number -> number.isConstant() ? number : copies[number.node()];
        for (int i = 0; i < chosen.size(); i++) {
            copies[chosen.get(i).node()] = inputs[i];
        }
        needed.stream().filter(node -> copies[node] == null).forEach(node -> {
            Op op = whole.op(real(node));
            Real[] originals = whole.operands(real(node));
            if (op.kind() == Op.Kind.INPUT) {
                copies[node] = node < whole.firstCell() ? null : inputs[chosen.size() + node - whole.firstCell()];
            } else if (op.kind() == Op.Kind.RESULT) {
                Real[] all = outputs.get(originals[0].node());
                copies[node] = all == null ? null : all[node - originals[0].node() - 1];
            } else if (whole.sources(node).allMatch(source -> copies[source] != null)) { // or it is below the features
                Real[] x = Arrays.stream(originals).map(copyOf).toArray(Real[]::new);
                Real[] table = whole.table(op);
                if (op.kind() == Op.Kind.APPLY) {
                    outputs.put(node, Real.apply(op.operator(), x));
                } else if (table != null) {
                    copies[node] = upper.lookUp(Arrays.stream(table).map(copyOf).toArray(Real[]::new), x[0]);
                } else {
                    copies[node] = op.kind() == Op.Kind.LINEAR ? RowGraph.linear(x) : Lowering.apply(op, x);
                }
            }
        });
        return copyOf;
    }

    /** {@code seen} holds the shared nodes that a row reads. */
    private BitSet choose(BitSet seen) {
        int[] shared = needed.stream().filter(node -> isShared(real(node))).toArray();
        // sigma, 1 / sigma and log(sigma) are one feature: the one node that each is a function of.
        int[] root = new int[needed.length()];
        int[] parent = IntStream.range(0, needed.length()).toArray();
        BitSet stepwise = new BitSet();
        for (int node : shared) {
            int[] sources =
                    whole.sources(node).filter(other -> isShared(real(other))).toArray();
            int[] roots =
                    Arrays.stream(sources).map(other -> root[other]).distinct().toArray();
            root[node] = roots.length == 1 && whole.op(real(roots[0])).kind() != Op.Kind.APPLY ? roots[0] : node;
            Arrays.stream(sources).forEach(other -> parent[find(parent, other)] = find(parent, node));
            stepwise.set(node, sources.length > 0 && isStepwise(node, stepwise));
        }
        Map<Integer, List<Integer>> candidates = seen.stream()
                .map(node -> root[node])
                .distinct()
                .boxed()
                .collect(Collectors.groupingBy(node -> find(parent, node)));
        Map<Integer, List<Integer>> coordinates = Arrays.stream(shared)
                .filter(node -> node < whole.firstCell())
                .boxed()
                .collect(Collectors.groupingBy(node -> find(parent, node)));
        BitSet features = new BitSet();
        candidates.forEach((component, numbers) -> {
            List<Integer> own = coordinates.getOrDefault(component, List.of());
            boolean fewer = numbers.size() < own.size() && numbers.stream().noneMatch(stepwise::get);
            (fewer ? numbers : own).forEach(features::set);
        });
        return features;
    }

    /** A truth value or a count has no values near its own, so it makes no feature. */
    private boolean isStepwise(int node, BitSet stepwise) {
        Op op = whole.op(real(node));
        Real[] operands = whole.operands(real(node));
        return IntStream.range(0, operands.length)
                .allMatch(i -> !isShared(operands[i]) || !op.isDifferentiableBy(i) || stepwise.get(operands[i].node()));
    }

    private static int find(int[] parent, int node) {
        int at = node;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    private boolean isShared(Real number) {
        return whole.dependsOnPoint(number) && !whole.dependsOnRow(number);
    }

    private Real real(int node) {
        return whole.graph().real(node);
    }
}
