package io.zhat.stan.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Forward-mode differentiation of a formula. The derivatives are recorded like any other numbers, so they can be
 * compiled, and differentiated again.
 */
public final class ForwardSweep {
    private final Graph graph;
    private final Nodes nodes;
    private final int first;
    private final int directions;

    /** For each node from the first on, its derivative along each direction, or null if all are 0. */
    private final List<Real @Nullable []> tangents = new ArrayList<>();

    private ForwardSweep(Graph graph, int directions) {
        this.graph = graph;
        this.directions = directions;
        nodes = graph.nodes();
        first = nodes.size();
    }

    /** Returns the values of a formula at a point, and then their derivatives along each direction. */
    public static List<Real[]> tangents(UnaryOperator<Real[]> formula, Real[] point, List<Real[]> directions) {
        Graph given = Real.graphOf(Stream.concat(Stream.<Real[]>of(point), directions.stream())
                .flatMap(Arrays::stream)
                .toArray(Real[]::new));
        List<Real[]> results = new ForwardSweep(given == null ? Graph.tape() : given, directions.size())
                .run(formula, point, directions);
        return given == null
                ? results.stream().map(x -> Real.constants(Real.values(x))).toList()
                : results;
    }

    private List<Real[]> run(UnaryOperator<Real[]> formula, Real[] point, List<Real[]> along) {
        Real[] arguments = point.clone();
        Map<Integer, Real[]> seeds = new HashMap<>();
        for (int i = 0; i < point.length; i++) {
            int index = i;
            Real[] seed = along.stream().map(direction -> direction[index]).toArray(Real[]::new);
            if (!isZero(seed)) {
                // A node of its own, since two arguments may be one number.
                arguments[i] = graph.record(Ops.ADD, point[i], Real.ZERO, Real.ZERO);
                seeds.put(arguments[i].node(), seed);
            }
        }
        Real[] values = formula.apply(arguments);
        for (int end = nodes.size(); first + tangents.size() < end; ) {
            int node = first + tangents.size();
            if (nodes.op(node).kind() == Op.Kind.APPLY) {
                pushThroughOperator(node);
            } else {
                tangents.add(seeds.containsKey(node) ? seeds.get(node) : pushForward(node));
            }
        }
        List<Real[]> results = new ArrayList<>();
        results.add(values);
        for (int k = 0; k < directions; k++) {
            int direction = k;
            results.add(Arrays.stream(values)
                    .map(value -> tangent(value.node(), direction))
                    .toArray(Real[]::new));
        }
        return results;
    }

    private Real @Nullable [] pushForward(int node) {
        Op op = nodes.op(node);
        Real[] x = operands(node);
        Real[] sum = new Real[directions];
        Arrays.fill(sum, Real.ZERO);
        for (int i = 0; i < x.length; i++) {
            if (varies(x[i].node()) && op.isDifferentiableBy(i)) {
                Real coefficient = op.kind() == Op.Kind.LINEAR ? x[i - 1] : null;
                UnaryOperator<Real> rule =
                        coefficient == null ? op.pushForward(i, x, graph.real(node)) : coefficient::times;
                for (int k = 0; k < directions; k++) {
                    Real tangent = tangent(x[i].node(), k);
                    if (!tangent.is(0)) {
                        sum[k] = sum[k].is(0) ? rule.apply(tangent) : sum[k].plus(rule.apply(tangent));
                    }
                }
            }
        }
        return isZero(sum) ? null : sum;
    }

    private void pushThroughOperator(int node) {
        Operator operator = nodes.op(node).operator();
        Real[] x = operands(node);
        tangents.add(null);
        if (Arrays.stream(x).noneMatch(input -> varies(input.node()))) {
            tangents.addAll(Collections.nCopies(operator.outputs(), null));
            return;
        }
        Real[] inputs = Arrays.copyOf(x, x.length * (1 + directions));
        for (int i = x.length; i < inputs.length; i++) {
            inputs[i] = tangent(x[i % x.length].node(), i / x.length - 1);
        }
        Real[] products = graph.record(new JacobianProduct(operator, x.length, directions), inputs);
        for (int i = 0; i < operator.outputs(); i++) {
            tangents.add(Arrays.copyOfRange(products, i * directions, (i + 1) * directions));
        }
    }

    private Real[] operands(int node) {
        Real[] x = new Real[nodes.arity(node)];
        Arrays.setAll(x, i -> graph.real(nodes.operand(node, i)));
        return x;
    }

    private boolean varies(int node) {
        return node >= first && tangents.get(node - first) != null;
    }

    private Real tangent(int node, int direction) {
        Real[] all = node < first ? null : tangents.get(node - first);
        return all == null ? Real.ZERO : all[direction];
    }

    private static boolean isZero(Real[] numbers) {
        return Arrays.stream(numbers).allMatch(number -> number.is(0));
    }
}
