package io.zhat.stan.optimise;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Shortens sums of the form s^2 |A x + b|^2 with constant A and b, which is what normal likelihoods leave. For
 * [A b] = Q R that is s^2 |R (x, 1)|^2. Unlike the normal equations, this keeps the condition number of A.
 */
final class SquareSums {
    private static final int FEWEST_ROWS = 4;
    private static final int NO_SCALE = -1;

    private record Group(int scale, double sign) {}

    private final Builder builder;
    private final Nodes nodes;
    private final Terms terms;
    private final Terms reduced = new Terms();

    private SquareSums(Builder builder, Terms terms) {
        this.builder = builder;
        this.nodes = builder.nodes;
        this.terms = terms;
    }

    static Terms reduce(Builder builder, Terms terms) {
        return terms.size() < FEWEST_ROWS ? terms : new SquareSums(builder, builder.collected(terms)).reduce();
    }

    private Terms reduce() {
        reduced.offset = terms.offset;
        Map<Group, IntList> groups = new LinkedHashMap<>();
        for (int term = 0; term < terms.size(); term++) {
            if (nodes.is(terms.reference(term), Ops.SQUARE) && terms.coefficient(term) != 0) {
                Group group = new Group(factor(term, 1), Math.signum(terms.coefficient(term)));
                groups.computeIfAbsent(group, unused -> new IntList()).add(term);
            }
        }
        BitSet replaced = new BitSet();
        int site = builder.site;
        groups.forEach((group, members) -> {
            if (members.size() >= FEWEST_ROWS) {
                replace(group, members.toArray(), replaced);
            }
        });
        builder.site = site;
        for (int term = replaced.nextClearBit(0); term < terms.size(); term = replaced.nextClearBit(term + 1)) {
            reduced.add(terms.coefficient(term), terms.reference(term));
        }
        return reduced;
    }

    /** For a term (row s)^2, returns the row if {@code which} is 0, and else s. */
    private int factor(int term, int which) {
        int base = nodes.operand(terms.reference(term), 0);
        if (!nodes.is(base, Ops.MULTIPLY)) {
            return which == 0 ? base : NO_SCALE;
        }
        boolean swapped = !nodes.is(nodes.operand(base, 0), Ops.LINEAR) && nodes.is(nodes.operand(base, 1), Ops.LINEAR);
        return nodes.operand(base, swapped ? 1 - which : which);
    }

    /** Treats the rows of each statement apart, so that a prior does not spoil the count of a likelihood's rows. */
    private void replace(Group group, int[] members, BitSet replaced) {
        Map<Integer, IntList> bySite = new LinkedHashMap<>();
        for (int term : members) {
            bySite.computeIfAbsent(nodes.site(terms.reference(term)), unused -> new IntList())
                    .add(term);
        }
        bySite.forEach((site, list) -> {
            int[] some = list.toArray();
            builder.site = site;
            if (isTall(some) && replaceRows(group, some)) {
                Arrays.stream(some).forEach(replaced::set);
            }
        });
    }

    private boolean isTall(int[] members) {
        BitSet columns = new BitSet();
        for (int term : members) {
            Terms row = Terms.of(nodes, factor(term, 0));
            IntStream.range(0, row.size()).forEach(i -> columns.set(row.reference(i)));
        }
        return members.length >= FEWEST_ROWS && members.length > columns.cardinality() * 1.25;
    }

    private boolean replaceRows(Group group, int[] members) {
        List<Terms> rows = Arrays.stream(members)
                .mapToObj(term -> Terms.of(nodes, factor(term, 0)))
                .toList();
        double[] weights = Arrays.stream(members)
                .mapToDouble(term -> Math.sqrt(Math.abs(terms.coefficient(term))))
                .toArray();
        Optional<List<Terms>> fewer = RowReduction.of(rows, weights);
        for (Terms row : fewer.orElse(List.of())) {
            int residual = builder.linear(row);
            if (Nodes.isConstant(residual) && group.scale() != NO_SCALE) {
                reduced.add(group.sign() * row.offset * row.offset, builder.plain(Ops.SQUARE, group.scale()));
            } else {
                int scaled =
                        group.scale() == NO_SCALE ? residual : builder.plain(Ops.MULTIPLY, residual, group.scale());
                reduced.add(group.sign(), builder.plain(Ops.SQUARE, scaled));
            }
        }
        return fewer.isPresent();
    }
}
