package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Shortens sums of the form s |A x + b|^2 with constant A and b, which is what normal likelihoods leave. For
 * [A b] = Q R that is s |R (x, 1)|^2. Unlike the normal equations, this keeps the condition number of A.
 */
final class SquareSums {
    private static final int FEWEST_ROWS = 4;
    private static final int NONE = -1;
    /** The entries up to which rows are written in terms of the operands of their linear operands. */
    private static final int MAX_EXPANDED_ENTRIES = 4_000_000;

    /**
     * Terms of the form outer (inner row)^2, where either factor may be {@link #NONE}. Each statement has groups of its
     * own, so that a prior does not spoil the count of a likelihood's rows.
     */
    private record Group(int outer, int inner, double sign, int site) {}

    private final Builder builder;
    private final Nodes nodes;
    private final Terms terms;
    private final int[] rowOfTerm;
    private final Terms reduced = new Terms();

    private SquareSums(Builder builder, Terms terms) {
        this.builder = builder;
        this.nodes = builder.nodes;
        this.terms = terms;
        rowOfTerm = new int[terms.size()];
    }

    static Terms reduce(Builder builder, Terms terms) {
        int squares = 0;
        for (int term = 0; term < terms.size() && squares < FEWEST_ROWS; term++) {
            squares += square(builder.nodes, terms.reference(term)) == NONE && !builder.isAffine(terms.reference(term))
                    ? 0
                    : 1;
        }
        return squares < FEWEST_ROWS ? terms : new SquareSums(builder, builder.collected(terms)).reduce();
    }

    private Terms reduce() {
        Map<Group, IntList> groups = new LinkedHashMap<>();
        for (int term = 0; term < terms.size(); term++) {
            int node = terms.reference(term);
            int square = square(nodes, node);
            if (square != NONE && terms.coefficient(term) != 0) {
                int base = nodes.operand(square, 0);
                int row = nodes.is(base, Ops.MULTIPLY)
                        ? preferred(nodes, base, factor -> nodes.is(factor, Ops.LINEAR) ? 1 : 0)
                        : base;
                rowOfTerm[term] = row;
                Group group = new Group(
                        cofactor(node, square),
                        cofactor(base, row),
                        Math.signum(terms.coefficient(term)),
                        nodes.site(node));
                groups.computeIfAbsent(group, unused -> new IntList()).add(term);
            }
        }
        BitSet replaced = new BitSet();
        int site = builder.site;
        groups.forEach((group, members) -> {
            if (members.size() >= FEWEST_ROWS && replace(group, members.toArray())) {
                Arrays.stream(members.toArray()).forEach(replaced::set);
            }
        });
        builder.site = site;
        if (replaced.isEmpty()) {
            return terms;
        }
        reduced.offset = terms.offset;
        for (int term = replaced.nextClearBit(0); term < terms.size(); term = replaced.nextClearBit(term + 1)) {
            reduced.add(terms.coefficient(term), terms.reference(term));
        }
        return reduced;
    }

    /** Returns the node or the factor of it that is a square, if there is one. */
    private static int square(Nodes nodes, int node) {
        int square = nodes.is(node, Ops.MULTIPLY)
                ? preferred(
                        nodes,
                        node,
                        factor -> !nodes.is(factor, Ops.SQUARE)
                                ? 0
                                : nodes.is(nodes.operand(factor, 0), Ops.LINEAR) ? 2 : 1)
                : node;
        return nodes.is(square, Ops.SQUARE) ? square : NONE;
    }

    private static int preferred(Nodes nodes, int product, IntUnaryOperator merit) {
        int left = nodes.operand(product, 0);
        int right = nodes.operand(product, 1);
        return merit.applyAsInt(right) > merit.applyAsInt(left) ? right : left;
    }

    private int cofactor(int product, int factor) {
        return product == factor ? NONE : nodes.operand(product, nodes.operand(product, 0) == factor ? 1 : 0);
    }

    private boolean replace(Group group, int[] members) {
        IntFunction<Terms> direct = i -> Terms.of(nodes, rowOfTerm[members[i]]);
        IntFunction<Terms> row = isTall(direct, members.length)
                ? direct
                : i -> expanded(direct.apply(i), MAX_EXPANDED_ENTRIES / members.length);
        if (!isTall(row, members.length)) {
            return false;
        }
        double[] weights = Arrays.stream(members)
                .mapToDouble(term -> Math.sqrt(Math.abs(terms.coefficient(term))))
                .toArray();
        Optional<List<Terms>> fewer =
                RowReduction.of(IntStream.range(0, members.length).mapToObj(row).toList(), weights);
        builder.site = group.site();
        Algebra algebra = new Algebra(builder);
        for (Terms shorter : fewer.orElse(List.of())) {
            int residual = builder.linear(shorter);
            int square = algebra.apply(
                    Ops.SQUARE,
                    group.inner() == NONE ? residual : algebra.apply(Ops.MULTIPLY, residual, group.inner()));
            reduced.add(
                    group.sign(), group.outer() == NONE ? square : algebra.apply(Ops.MULTIPLY, square, group.outer()));
        }
        return fewer.isPresent();
    }

    private static boolean isTall(IntFunction<Terms> rows, int count) {
        BitSet columns = new BitSet();
        int width = 0;
        for (int i = 0; i < count && count > 1.25 * width; i++) {
            Terms row = rows.apply(i);
            for (int term = 0; term < row.size(); term++) {
                width += columns.get(row.reference(term)) ? 0 : 1;
                columns.set(row.reference(term));
            }
        }
        return count > 1.25 * width;
    }

    /** Looks through the linear operands of a row, such as a mean that has other users too. */
    private Terms expanded(Terms row, int limit) {
        Terms expanded = new Terms();
        expanded.offset = row.offset;
        for (int i = 0; i < row.size(); i++) {
            Terms inner = Terms.of(nodes, row.reference(i));
            expanded.offset += row.coefficient(i) * inner.offset;
            for (int j = 0; j < inner.size(); j++) {
                expanded.add(row.coefficient(i) * inner.coefficient(j), inner.reference(j));
            }
        }
        return expanded.size() <= limit ? builder.collected(expanded) : row;
    }
}
