package io.zhat.stan.eval;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A trace of the model that is made to be read, not compiled. Its inputs are the parameters as they were declared, and
 * each call of a log density stays opaque: it yields one more input, whose way into the target can be followed.
 */
public final class PriorTrace {
    /** A parameter, whose elements are inputs and whose coordinates begin at {@code start}. */
    public record Parameter(
            Statement.Declare declaration,
            int start,
            Value value,
            @Nullable Value lower,
            @Nullable Value upper,
            @Nullable Value offset,
            @Nullable Value multiplier) {}

    /** A call of a log density, with the bounds of its {@code T[,]} or else infinities. */
    public record Score(Expression.Invocation call, List<Value> arguments, Real lower, Real upper) {
        public Value variate() {
            return arguments.get(0);
        }

        /** Returns the name that follows {@code ~}. */
        public String distribution() {
            String name = call.callee().name();
            return name.substring(0, name.lastIndexOf('_'));
        }
    }

    private final Graph graph = Graph.trace();
    private final List<Parameter> parameters = new ArrayList<>();
    private final Map<Integer, Score> scores = new LinkedHashMap<>();
    private final Map<Span, List<Real>> terms = new LinkedHashMap<>();

    PriorTrace() {}

    public Graph graph() {
        return graph;
    }

    public List<Parameter> parameters() {
        return Collections.unmodifiableList(parameters);
    }

    /** Returns the calls of log densities in the order in which they ran, by the nodes that stand for their results. */
    public Map<Integer, Score> scores() {
        return Collections.unmodifiableMap(scores);
    }

    /** Returns what each statement adds to the target. */
    public Map<Span, List<Real>> terms() {
        return Collections.unmodifiableMap(terms);
    }

    void add(Parameter parameter) {
        parameters.add(parameter);
    }

    void addTerm(Span place, Real term) {
        terms.computeIfAbsent(place, unused -> new ArrayList<>()).add(term);
    }

    /** Returns the opaque result of a call, or null if the call should run. A user's prior runs, to show what it calls. */
    @Nullable
    Value score(Expression.Invocation call, List<Value> arguments) {
        String name = call.callee().name();
        if (!(name.endsWith("_lpdf") || name.endsWith("_lpmf"))
                || isFormula(call, arguments)
                || (call.callee() instanceof Callee.User && !arguments.get(0).isConstant())) {
            return null;
        }
        Real result = graph.inputs(1)[0];
        // Copies, since a variable may be assigned again. Only a prior's other arguments are ever read.
        List<Value> kept = arguments.get(0).isConstant()
                ? List.of(arguments.get(0).copy())
                : arguments.stream().map(Value::copy).toList();
        scores.put(result.node(), new Score(call, kept, Real.NEGATIVE_INFINITY, Real.of(Double.POSITIVE_INFINITY)));
        return Value.of(result);
    }

    /**
     * Returns whether a call with a literal variate is a formula rather than an observation, as 7 is in {@code 7 ~
     * binomial(10, p)}. A density at a literal 0 is the idiom for a normaliser or a soft constraint.
     */
    private static boolean isFormula(Expression.Invocation call, List<Value> arguments) {
        return call.arguments().get(0) instanceof Expression.Literal
                && (arguments.stream().allMatch(Value::isConstant)
                        || (call.callee().name().endsWith("_lpdf")
                                && arguments.get(0).real().is(0)));
    }

    /** Notes the truncation of the call that gave {@code result}, and returns false if no opaque call did. */
    boolean truncate(Real result, @Nullable Value lower, @Nullable Value upper) {
        return scores.computeIfPresent(
                        result.node(),
                        (node, score) -> new Score(
                                score.call(),
                                score.arguments(),
                                lower == null ? score.lower() : lower.real(),
                                upper == null ? score.upper() : upper.real()))
                != null;
    }
}
