package io.zhat.stan.optimise;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns traces into circuits. Each guard of a trace becomes a term of the sum: 0 where it holds, and else NaN. */
public final class TraceOptimiser {
    private final Builder builder = new Builder();
    private final List<Real> guards;
    private final Translation translation;
    private final int inputs;

    private TraceOptimiser(Graph trace, List<Real> roots, Translation.Mode mode) {
        Nodes source = trace.nodes();
        inputs = (int) IntStream.range(0, source.size())
                .takeWhile(node -> source.is(node, Ops.INPUT))
                .count();
        guards = Stream.concat(trace.guards().stream(), trace.kept().stream()).toList();
        List<Real> all = Stream.concat(roots.stream(), guards.stream()).toList();
        translation = new Translation(trace, all, builder, builder.inputs(inputs), mode);
    }

    /** Returns a circuit whose sum is {@code target}. */
    public static Circuit sum(Graph trace, Real target) {
        TraceOptimiser optimiser = new TraceOptimiser(trace, List.of(target), Translation.Mode.ALGEBRAIC);
        Terms terms = optimiser.distribute(optimiser.translation.of(target));
        return optimiser.finish(List.of(), SquareSums.reduce(optimiser.builder, terms));
    }

    public static Circuit function(Graph trace, List<Real> results) {
        return new TraceOptimiser(trace, results, Translation.Mode.ALGEBRAIC).finish(results, new Terms());
    }

    /** Returns a circuit that rounds as the program is written, and that cannot be differentiated. */
    public static Circuit exactFunction(Graph trace, List<Real> results) {
        return new TraceOptimiser(trace, results, Translation.Mode.EXACT).finish(results, new Terms());
    }

    /** Returns a circuit of only those operations that the code generator knows. It cannot be differentiated. */
    public static Circuit lowered(Graph trace, List<Real> results) {
        return new TraceOptimiser(trace, results, Translation.Mode.LOWERED).finish(results, new Terms());
    }

    /** Returns a circuit that is both exact and lowered. */
    public static Circuit loweredExactly(Graph trace, List<Real> results) {
        return new TraceOptimiser(trace, results, Translation.Mode.LOWERED_EXACT).finish(results, new Terms());
    }

    /** Hands the weight of each linear node down to its operands. That is where sufficient statistics come from. */
    private Terms distribute(int target) {
        Nodes nodes = builder.nodes;
        Terms terms = new Terms();
        if (Nodes.isConstant(target)) {
            terms.offset = nodes.constant(target);
            return terms;
        }
        double[] weights = new double[target + 1];
        weights[target] = 1;
        for (int node = target; node >= 0; node--) {
            if (weights[node] != 0 && nodes.is(node, Ops.LINEAR)) {
                terms.offset += weights[node] * nodes.constant(nodes.operand(node, 0));
                for (int i = 1; i < nodes.arity(node); i += 2) {
                    weights[nodes.operand(node, i + 1)] += weights[node] * nodes.constant(nodes.operand(node, i));
                }
                weights[node] = 0;
            }
        }
        for (int node = 0; node <= target; node++) {
            if (weights[node] != 0) {
                terms.add(weights[node], node);
            }
        }
        return terms;
    }

    private Circuit finish(List<Real> results, Terms given) {
        Nodes nodes = builder.nodes;
        for (Real guard : guards) {
            int condition = translation.of(guard);
            builder.site = Nodes.isConstant(condition) ? 0 : nodes.site(condition);
            given.add(1, builder.plain(Ops.SELECT, condition, builder.constant(0), builder.constant(Double.NaN)));
        }
        Terms terms = builder.collected(given);
        int[] references = results.stream().mapToInt(translation::of).toArray();
        int[] groupEnds = TermGroups.ends(nodes, inputs, terms);
        int firstTerm = nodes.size();
        for (int start = 0, end; start < terms.size(); start = end) {
            end = groupEnds[start];
            nodes.pushOperand(builder.constant(0));
            for (int i = start; i < end; i++) {
                nodes.pushOperand(builder.constant(terms.coefficient(i)));
                nodes.pushOperand(terms.reference(i));
            }
            nodes.add(Ops.LINEAR, nodes.site(terms.reference(start)));
        }
        return new Circuit(nodes, inputs, references, firstTerm, terms.offset);
    }
}
