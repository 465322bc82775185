package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Makes the nodes of a circuit, each once. Methods take and return references. */
final class Builder {
    /** In a shorter combination, terms with the coefficient 0 stay, so that the rows of a loop keep one shape. */
    private static final int SPARSE_FROM = 32;

    final Nodes nodes = new Nodes();
    int site;

    /** Nodes that the trace has shown to be NaN or else not negative. */
    final BitSet nonNegative = new BitSet();

    private final UniqueNodes unique = new UniqueNodes(nodes);
    /** For each node, where it last stood in a combination. A stale entry is told by looking there. */
    private int[] positions = new int[64];

    int[] inputs(int count) {
        return IntStream.range(0, count).map(i -> nodes.add(Ops.INPUT, 0)).toArray();
    }

    int constant(double value) {
        return nodes.addConstant(value);
    }

    boolean is(int reference, double constant) {
        return Nodes.isConstant(reference) && nodes.constant(reference) == constant;
    }

    /** Returns the operation as it stands, or its value if all operands are constants. */
    int plain(Op op, int... operands) {
        boolean constant = op.kind() != Op.Kind.LINEAR;
        for (int operand : operands) {
            constant &= Nodes.isConstant(operand);
        }
        if (constant) {
            double[] x = new double[3];
            Arrays.setAll(x, i -> i < operands.length ? nodes.constant(operands[i]) : 0);
            return constant(op.formula().of(x[0], x[1], x[2]));
        }
        for (int operand : operands) {
            nodes.pushOperand(operand);
        }
        return unique.add(op, site);
    }

    /** Returns the application of an operator. Its results are the nodes after it. */
    int application(Op op, int[] operands) {
        Arrays.stream(operands).forEach(nodes::pushOperand);
        int fresh = nodes.size();
        int node = unique.add(op, site);
        for (int i = 0; node == fresh && i < op.operator().outputs(); i++) {
            nodes.pushOperand(node);
            nodes.add(Ops.RESULT, site);
        }
        return node;
    }

    int scaled(double coefficient, int reference) {
        return coefficient == 1 ? reference : linear(new Terms().add(coefficient, reference));
    }

    int linear(Terms given) {
        Terms terms = withoutManyZeros(collected(given));
        if (terms.size() == 0) {
            return constant(terms.offset);
        }
        if (terms.size() == 1 && terms.coefficient(0) == 1 && terms.offset == 0) {
            return terms.reference(0);
        }
        nodes.pushOperand(constant(terms.offset + 0.0)); // no negative zero, which would keep equal nodes apart
        for (int i = 0; i < terms.size(); i++) {
            nodes.pushOperand(constant(terms.coefficient(i) + 0.0));
            nodes.pushOperand(terms.reference(i));
        }
        return unique.add(Ops.LINEAR, site);
    }

    /** Returns the same sum with no constant among the terms, no node twice, and no term of the form b x. */
    Terms collected(Terms given) {
        if (positions.length < nodes.size()) {
            positions = new int[nodes.size() + nodes.size() / 2];
        }
        // Beside other terms a + b x stays whole, so that x - max(x) is exactly 0 at the largest element.
        boolean alone = IntStream.range(0, given.size())
                        .filter(i -> given.reference(i) >= 0)
                        .limit(2)
                        .count()
                < 2;
        Terms terms = new Terms();
        terms.offset = given.offset;
        for (int i = 0; i < given.size(); i++) {
            int reference = given.reference(i);
            double coefficient = given.coefficient(i);
            if (Nodes.isConstant(reference)) {
                terms.offset += coefficient * nodes.constant(reference);
                continue;
            }
            if (isAffine(reference) && Double.isFinite(coefficient) && (alone || is(nodes.operand(reference, 0), 0))) {
                terms.offset += coefficient * nodes.constant(nodes.operand(reference, 0));
                coefficient *= nodes.constant(nodes.operand(reference, 1));
                reference = nodes.operand(reference, 2);
            }
            int position = positions[reference];
            if (position < terms.size() && terms.reference(position) == reference) {
                terms.increase(position, coefficient);
            } else {
                positions[reference] = terms.size();
                terms.add(coefficient, reference);
            }
        }
        return terms;
    }

    /** Returns whether the node is a + b x. */
    boolean isAffine(int reference) {
        return nodes.is(reference, Ops.LINEAR) && nodes.arity(reference) == 3;
    }

    private static Terms withoutManyZeros(Terms terms) {
        if (terms.size() < SPARSE_FROM) {
            return terms;
        }
        Terms sparse = new Terms();
        sparse.offset = terms.offset;
        for (int i = 0; i < terms.size(); i++) {
            if (terms.coefficient(i) != 0) {
                sparse.add(terms.coefficient(i), terms.reference(i));
            }
        }
        return sparse.size() < terms.size() / 8 ? sparse : terms;
    }
}
