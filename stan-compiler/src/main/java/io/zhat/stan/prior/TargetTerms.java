package io.zhat.stan.prior;

import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Span;
import io.zhat.stan.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The target of a prior trace as a sum: which log densities it holds with weight 1, and what else each statement adds. */
final class TargetTerms {
    /**
     * What a statement adds besides log densities: a constant, and formulas in the parameters with their weights.
     *
     * @param calls the places of the log densities that it adds too
     */
    record Remainder(double constant, Map<Real, Double> formulas, Set<Span> calls) {}

    final List<Remainder> remainders = new ArrayList<>();
    /** The numbers that hold log densities in some other way than as terms, such as those of a mixture. */
    private final List<Integer> mixtures = new ArrayList<>();

    private final PriorTrace priorTrace;
    private final Nodes nodes;
    private final BitSet holdsScore = new BitSet();
    private final Map<Integer, Double> weights = new HashMap<>();

    TargetTerms(PriorTrace priorTrace) {
        this.priorTrace = priorTrace;
        nodes = priorTrace.graph().nodes();
        priorTrace.scores().keySet().forEach(holdsScore::set);
        for (int node = Math.max(0, holdsScore.nextSetBit(0)); node < nodes.size(); node++) {
            for (int i = 0; i < nodes.arity(node); i++) {
                if (!Nodes.isConstant(nodes.operand(node, i)) && holdsScore.get(nodes.operand(node, i))) {
                    holdsScore.set(node);
                }
            }
        }
        priorTrace.terms().values().forEach(terms -> remainders.add(expand(terms)));
    }

    /** Returns whether the target holds the result of a call just once, as a plain term. */
    boolean isTerm(int score) {
        return weights.getOrDefault(score, 0.0) == 1;
    }

    /** Returns the formulas that the program adds to the target by hand. */
    Stream<Real> formulas() {
        return remainders.stream().flatMap(remainder -> remainder.formulas().keySet().stream());
    }

    /** Returns the calls whose results reach the target at all. */
    Stream<PriorTrace.Score> scores() {
        Ancestry mixed = new Ancestry(priorTrace.graph(), mixtures.stream().map(priorTrace.graph()::real));
        return priorTrace.scores().entrySet().stream()
                .filter(entry -> weights.containsKey(entry.getKey()) || mixed.members.get(entry.getKey()))
                .map(Map.Entry::getValue);
    }

    /** Returns the known variates. One that several parts of a mixture share counts once. */
    List<Value> observations() {
        List<Value> observations = new ArrayList<>();
        priorTrace.scores().forEach((node, score) -> {
            if (weights.containsKey(node) && score.variate().isConstant()) {
                observations.add(score.variate());
            }
        });
        BitSet seen = new BitSet();
        for (int mixture : mixtures) {
            Set<List<Double>> distinct = new HashSet<>();
            for (Deque<Integer> open = new ArrayDeque<>(List.of(mixture)); !open.isEmpty(); ) {
                int node = open.pop();
                if (holdsScore.get(node) && !seen.get(node)) {
                    seen.set(node);
                    Ancestry.operands(nodes, node).forEach(open::push);
                    PriorTrace.Score score = priorTrace.scores().get(node);
                    if (score != null
                            && !weights.containsKey(node)
                            && score.variate().isConstant()
                            && distinct.add(Arrays.stream(score.variate().toDoubles())
                                    .boxed()
                                    .toList())) {
                        observations.add(score.variate());
                    }
                }
            }
        }
        return observations;
    }

    /** Passes weights down through sums, from the last node to the first, so that a shared one is met once. */
    private Remainder expand(List<Real> terms) {
        TreeMap<Integer, Double> open = new TreeMap<>();
        terms.forEach(term -> open.merge(priorTrace.graph().reference(term), 1.0, Double::sum));
        Map<Real, Double> formulas = new LinkedHashMap<>();
        Set<Span> calls = new HashSet<>();
        double constant = 0;
        while (!open.isEmpty()) {
            Map.Entry<Integer, Double> entry = open.pollLastEntry();
            int node = entry.getKey();
            double weight = entry.getValue();
            PriorTrace.Score score = priorTrace.scores().get(node);
            if (Nodes.isConstant(node)) {
                constant += weight * nodes.constant(node);
            } else if (score != null) {
                calls.add(score.call().span());
                weights.merge(node, weight, Double::sum);
            } else if (!passDown(
                    node,
                    (position, factor) -> open.merge(nodes.operand(node, position), weight * factor, Double::sum))) {
                if (holdsScore.get(node)) {
                    mixtures.add(node);
                } else {
                    formulas.put(priorTrace.graph().real(node), weight);
                }
            }
        }
        return new Remainder(constant, formulas, calls);
    }

    /** Tells the factor of each operand if the node is linear in them, and returns whether it is. */
    private boolean passDown(int node, BiConsumer<Integer, Double> receiver) {
        Op.Kind kind = nodes.op(node).kind();
        if (kind == Op.Kind.ADD || kind == Op.Kind.SUBTRACT) {
            receiver.accept(0, 1.0);
            receiver.accept(1, kind == Op.Kind.ADD ? 1.0 : -1.0);
        } else if (kind == Op.Kind.NEGATE) {
            receiver.accept(0, -1.0);
        } else if (kind == Op.Kind.LINEAR) {
            receiver.accept(0, 1.0);
            for (int i = 1; i < nodes.arity(node); i += 2) {
                receiver.accept(i + 1, nodes.constant(nodes.operand(node, i)));
            }
        } else if (kind == Op.Kind.MULTIPLY && Ancestry.operands(nodes, node).count() == 1) {
            int varying = Nodes.isConstant(nodes.operand(node, 0)) ? 1 : 0;
            receiver.accept(varying, nodes.constant(nodes.operand(node, 1 - varying)));
        } else {
            return false;
        }
        return true;
    }
}
