package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import java.util.Arrays;

/** A linear combination under construction: an offset, and references with their coefficients. */
final class Terms {
    double offset;
    private int[] references = new int[4];
    private double[] coefficients = new double[4];
    private int size;

    int size() {
        return size;
    }

    int reference(int term) {
        return references[term];
    }

    double coefficient(int term) {
        return coefficients[term];
    }

    Terms add(double coefficient, int reference) {
        if (size == references.length) {
            references = Arrays.copyOf(references, Math.addExact(size, size / 2));
            coefficients = Arrays.copyOf(coefficients, references.length);
        }
        references[size] = reference;
        coefficients[size++] = coefficient;
        return this;
    }

    void increase(int term, double amount) {
        coefficients[term] += amount;
    }

    void removeLast() {
        size--;
    }

    /** Returns a linear node's terms, or any other node as one term. */
    static Terms of(Nodes nodes, int node) {
        Terms terms = new Terms();
        if (!nodes.is(node, Ops.LINEAR)) {
            return terms.add(1, node);
        }
        terms.offset = nodes.constant(nodes.operand(node, 0));
        for (int i = 1; i < nodes.arity(node); i += 2) {
            terms.add(nodes.constant(nodes.operand(node, i)), nodes.operand(node, i + 1));
        }
        return terms;
    }
}
