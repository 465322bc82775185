package io.zhat.stan.schedule;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The clusters of a circuit, numbered in the order of their roots, each as a shape and its arguments. */
public final class ClusterTable {
    private final Circuit circuit;
    private final Nodes nodes;
    private final Clusters clusters;
    private final IntList roots = new IntList();
    private final IntList shapeOfRow = new IntList();
    private final IntList starts = new IntList();
    private final IntList arguments = new IntList();
    private final List<Shape> shapes = new ArrayList<>();
    private final Map<Shape, Integer> shapeNumbers = new HashMap<>();
    /** The row of a root, and while a cluster is being read, the position of a member. */
    private final int[] numbers;

    private final List<Op> ops = new ArrayList<>();
    private final List<Integer> wiring = new ArrayList<>();

    ClusterTable(Circuit circuit, boolean withDerivatives) {
        this.circuit = circuit;
        nodes = circuit.nodes();
        clusters = new Clusters(circuit, withDerivatives);
        numbers = new int[nodes.size()];
        Arrays.fill(numbers, -1);
        for (int node = 0; node < nodes.size(); node++) {
            if (clusters.isRoot(node)) {
                add(node);
            }
        }
        starts.add(arguments.size());
    }

    public int root(int row) {
        return roots.get(row);
    }

    /** Returns a reference: a constant, an input, a result or another cluster's root. */
    public int argument(int row, int position) {
        return arguments.get(starts.get(row) + position);
    }

    public int argumentCount(int row) {
        return starts.get(row + 1) - starts.get(row);
    }

    int size() {
        return roots.size();
    }

    List<Shape> shapes() {
        return shapes;
    }

    int shapeOf(int row) {
        return shapeOfRow.get(row);
    }

    /** Returns the row that computes an argument, or -1 for an input or a constant. */
    int producer(int row, int position) {
        int argument = argument(row, position);
        return argument < circuit.inputs() ? -1 : numbers[clusters.rootOf(argument)];
    }

    private void add(int root) {
        starts.add(arguments.size());
        ops.clear();
        wiring.clear();
        Shape.Form form = nodes.op(root).kind() == Op.Kind.APPLY
                ? Shape.Form.OPERATOR
                : clusters.isLongLinear(root) ? Shape.Form.LINEAR : Shape.Form.FORMULA;
        if (form == Shape.Form.FORMULA) {
            read(root, root);
        } else {
            IntStream.range(0, nodes.arity(root)).forEach(i -> arguments.add(nodes.operand(root, i)));
        }
        Shape probe =
                new Shape(form, nodes.site(root), ops, wiring, circuit.isTerm(root), clusters.isDifferentiated(root));
        Integer number = shapeNumbers.get(probe);
        if (number == null) {
            number = shapes.size();
            shapes.add(new Shape(
                    form, probe.site(), List.copyOf(ops), List.copyOf(wiring), probe.term(), probe.differentiated()));
            shapeNumbers.put(shapes.get(number), number);
        }
        numbers[root] = roots.size();
        roots.add(root);
        shapeOfRow.add(number);
    }

    private void read(int node, int root) {
        for (int i = 0; i < nodes.arity(node); i++) {
            int operand = nodes.operand(node, i);
            if (isMember(operand, root) && numbers[operand] < 0) {
                read(operand, root);
            }
        }
        numbers[node] = ops.size();
        ops.add(nodes.op(node));
        wiring.add(nodes.arity(node));
        for (int i = 0; i < nodes.arity(node); i++) {
            int operand = nodes.operand(node, i);
            if (isMember(operand, root)) {
                wiring.add(numbers[operand]);
            } else {
                wiring.add(Nodes.isConstant(operand) ? Shape.CONSTANT : Shape.VARIABLE);
                arguments.add(operand);
            }
        }
    }

    private boolean isMember(int reference, int root) {
        return reference >= 0 && clusters.rootOf(reference) == root;
    }
}
