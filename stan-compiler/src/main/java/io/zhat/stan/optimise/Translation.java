package io.zhat.stan.optimise;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import java.util.Arrays;
import java.util.List;

/** Copies the live part of a trace into a {@link Builder}, simplifying as it goes. */
final class Translation {
    /** How far a translation may go. */
    enum Mode {
        /** Shares equal nodes and changes no rounding, since a generated quantity may round or compare a result. */
        EXACT,
        ALGEBRAIC,
        /** Also spells out composite operations and drops gates. That is for what needs no further derivative. */
        LOWERED,
        LOWERED_EXACT;

        boolean isExact() {
            return this == EXACT || this == LOWERED_EXACT;
        }

        boolean lowers() {
            return this == LOWERED || this == LOWERED_EXACT;
        }
    }

    private final Graph trace;
    private final Nodes source;
    private final Builder builder;
    private final Algebra algebra;
    private final Mode mode;
    private final int[] translated;
    /** The number of users, where 2 stands for more and for any user that is not linear. */
    private final byte[] uses;

    /** Translates all that {@code roots} need. {@code inputs} stand for the trace's own. */
    Translation(Graph trace, List<Real> roots, Builder builder, int[] inputs, Mode mode) {
        this.trace = trace;
        this.source = trace.nodes();
        this.builder = builder;
        this.algebra = new Algebra(builder);
        this.mode = mode;
        translated = Arrays.copyOf(inputs, source.size());
        uses = new byte[source.size()];
        roots.stream().filter(root -> !root.isConstant()).forEach(root -> uses[root.node()] = 2);
        countUses();
        for (int node = inputs.length; node < source.size(); node++) {
            if (uses[node] > 0 && !isAbsorbed(node)) {
                builder.site = source.site(node);
                translated[node] = translate(node);
            }
        }
    }

    int of(Real root) {
        return reference(trace.reference(root));
    }

    private void countUses() {
        for (int node = source.size() - 1; node >= 0; node--) {
            if (uses[node] > 0) {
                boolean linear = isLinear(node);
                for (int i = 0; i < source.arity(node); i++) {
                    int operand = source.operand(node, i);
                    if (!Nodes.isConstant(operand)) {
                        uses[operand] = (byte) (linear && uses[operand] == 0 ? 1 : 2);
                    }
                }
            }
        }
    }

    private int translate(int node) {
        Op op = source.op(node);
        if (isLinear(node)) {
            return builder.linear(SquareSums.reduce(builder, flatten(node)));
        }
        int[] x = new int[source.arity(node)];
        for (int i = 0; i < x.length; i++) {
            x[i] = reference(source.operand(node, i));
        }
        if ((op.kind() == Op.Kind.SQRT || op.kind() == Op.Kind.LOG)
                && !Nodes.isConstant(x[0])
                && trace.real(source.operand(node, 0)).range() != Range.ANY) {
            builder.nonNegative.set(x[0]);
        }
        if (op.kind() == Op.Kind.APPLY) {
            return builder.application(op, x);
        } else if (op.kind() == Op.Kind.RESULT) {
            return x[0] + node - source.operand(node, 0);
        } else if (mode.lowers() && op.kind() == Op.Kind.COMPOSITE) {
            Graph definition = Graph.trace();
            Real value = op.expand(definition.inputs(x.length));
            return new Translation(definition, List.of(value), builder, x, mode).of(value);
        } else if (mode != Mode.ALGEBRAIC && op.kind() == Op.Kind.GATE) {
            return x[1];
        }
        return mode.isExact() ? builder.plain(op, x) : algebra.apply(op, x);
    }

    private int reference(int operand) {
        return Nodes.isConstant(operand) ? builder.constant(source.constant(operand)) : translated[operand];
    }

    /** Returns the terms of a tree of linear nodes, from left to right. The tree may be millions deep. */
    private Terms flatten(int root) {
        Terms terms = new Terms();
        Terms stack = new Terms();
        pushOperands(root, 1, stack);
        while (stack.size() > 0) {
            int operand = stack.reference(stack.size() - 1);
            double weight = stack.coefficient(stack.size() - 1);
            stack.removeLast();
            if (Nodes.isConstant(operand)) {
                terms.offset += weight * source.constant(operand);
            } else if (isAbsorbed(operand)) {
                pushOperands(operand, weight, stack);
            } else {
                terms.add(weight, translated[operand]);
            }
        }
        return terms;
    }

    private void pushOperands(int node, double weight, Terms stack) {
        int a = source.operand(node, 0);
        int b = source.operand(node, source.arity(node) - 1);
        switch (source.op(node).kind()) {
            case ADD -> stack.add(weight, b).add(weight, a);
            case SUBTRACT -> stack.add(-weight, b).add(weight, a);
            case NEGATE -> stack.add(-weight, a);
            case MULTIPLY -> stack.add(weight * source.constant(Math.min(a, b)), Math.max(a, b));
            case DIVIDE -> stack.add(weight / source.constant(b), a);
            default -> {
                for (int i = source.arity(node) - 1; i > 0; i -= 2) {
                    stack.add(weight * source.constant(source.operand(node, i - 1)), source.operand(node, i));
                }
                stack.add(weight, a);
            }
        }
    }

    private boolean isAbsorbed(int node) {
        return uses[node] == 1 && isLinear(node);
    }

    private boolean isLinear(int node) {
        return !mode.isExact()
                && switch (source.op(node).kind()) {
                    case ADD, SUBTRACT, NEGATE, LINEAR -> true;
                    case MULTIPLY -> isFinite(source.operand(node, 0)) || isFinite(source.operand(node, 1));
                    case DIVIDE -> isFinite(source.operand(node, 1)) && source.constant(source.operand(node, 1)) != 0;
                    default -> false;
                };
    }

    private boolean isFinite(int reference) {
        return Nodes.isConstant(reference) && Double.isFinite(source.constant(reference));
    }
}
