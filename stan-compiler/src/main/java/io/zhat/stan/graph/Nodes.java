package io.zhat.stan.graph;

import java.util.Arrays;

/**
 * A list of operations in which operands come before their users, in flat arrays since there may be tens of millions.
 * An operand is a <em>reference</em>: a node's index, or a negative number that stands for a constant.
 */
public final class Nodes {
    private Op[] ops = new Op[64];
    private int[] sites = new int[64];
    private int[] starts = new int[65];
    private int[] operands = new int[128];
    private double[] constants = new double[64];
    private int size;
    private int operandCount;
    private int constantCount;

    public static boolean isConstant(int reference) {
        return reference < 0;
    }

    public int size() {
        return size;
    }

    public Op op(int node) {
        return ops[node];
    }

    /** Returns whether {@code reference} is a node of that operation. */
    public boolean is(int reference, Op op) {
        return reference >= 0 && ops[reference] == op;
    }

    /** Returns the place in the program that made the node. Nodes of one place become one loop. */
    public int site(int node) {
        return sites[node];
    }

    public int arity(int node) {
        return starts[node + 1] - starts[node];
    }

    public int operand(int node, int position) {
        return operands[starts[node] + position];
    }

    public double constant(int reference) {
        return constants[~reference];
    }

    /** Returns the reference of a new constant. */
    public int addConstant(double value) {
        if (constantCount == constants.length) {
            constants = Arrays.copyOf(constants, grown(constantCount));
        }
        constants[constantCount] = value;
        return ~constantCount++;
    }

    /** Gives the next node one more operand. */
    public void pushOperand(int reference) {
        if (operandCount == operands.length) {
            operands = Arrays.copyOf(operands, grown(operandCount));
        }
        operands[operandCount++] = reference;
    }

    /** Adds a node with the operands pushed since the last one, and returns it. */
    public int add(Op op, int site) {
        if (size == ops.length) {
            ops = Arrays.copyOf(ops, grown(size));
            sites = Arrays.copyOf(sites, ops.length);
            starts = Arrays.copyOf(starts, ops.length + 1);
        }
        ops[size] = op;
        sites[size] = site;
        starts[size + 1] = operandCount;
        return size++;
    }

    /** Takes back the node that was added last. */
    public void removeLast() {
        operandCount = starts[--size];
    }

    static int grown(int capacity) {
        return Math.addExact(capacity, capacity / 2);
    }
}
