package io.zhat.stan.eval;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds, by plain evaluation, why a point has no finite density or gradient. */
public final class Explanation implements EvaluationListener {
    private final Graph tape = Graph.tape();

    /** The site of a node of the tape is 1 plus an index into these, or 0 before the first statement. */
    private final List<Span> places = new ArrayList<>();

    /** A density since the last term of the target, in which the data alone make a term infinite. */
    private @Nullable String infiniteConstant;

    private Explanation() {}

    public static Optional<String> of(BoundProgram program, double[] point) {
        try {
            return new Explanation().explain(program, point);
        } catch (Fault fault) {
            return Optional.of(fault.describe());
        } catch (Rejection rejection) {
            return Optional.of("the gradient cannot be computed: " + rejection.getMessage());
        }
    }

    private Optional<String> explain(BoundProgram program, double[] point) {
        Real target = program.logDensity(tape.inputs(point), this);
        return ReverseSweep.firstSingularity(tape, target, point.length).map(found -> {
            Statement.Declare parameter = program.parameterOf(found.input());
            int site = tape.nodes().site(found.node());
            return (site == 0 ? parameter.span() : places.get(site - 1))
                    .describe("this has no finite derivative here, so the gradient by "
                            + parameter.symbol().name() + " is " + found.derivative());
        });
    }

    @Override
    public void entered(Span place) {
        places.add(place);
        tape.setSite(places.size());
    }

    @Override
    public void called(Callee.BuiltIn function, List<Value> arguments, Value result) {
        if (function.name().endsWith("_lpdf") || function.name().endsWith("_lpmf")) {
            Real density = result.real();
            // A constant result of parameters means that they put the variate outside the support.
            boolean ofData = !density.isConstant() || arguments.stream().allMatch(Value::isConstant);
            if (ofData && !Double.isFinite(density.value()) && hasInfiniteConstant(density)) {
                infiniteConstant = function.name();
            }
        }
    }

    @Override
    public void added(Span place, Real amount) {
        if (!Double.isFinite(amount.value())) {
            throw new Fault(
                    place,
                    "this adds " + amount + " to the log density"
                            + (infiniteConstant == null
                                    ? ""
                                    : ", because a term of " + infiniteConstant
                                            + " that depends on the data alone is infinite. Stan drops such constants"
                                            + " from ~ statements, and zhat keeps them. Look for an observation on the"
                                            + " edge of the distribution's support, such as a 0"));
        }
        infiniteConstant = null;
    }

    /** Returns whether a sum has a term that is an infinite constant. */
    private boolean hasInfiniteConstant(Real sum) {
        Nodes nodes = tape.nodes();
        Deque<Real> terms = new ArrayDeque<>(List.of(sum));
        while (!terms.isEmpty()) {
            Real term = terms.pop();
            if (term.isConstant() && Double.isInfinite(term.value())) {
                return true;
            }
            boolean splits = nodes.is(term.node(), Ops.ADD) || nodes.is(term.node(), Ops.SUBTRACT);
            for (int i = 0; splits && !Double.isFinite(term.value()) && i < 2; i++) {
                terms.push(tape.real(nodes.operand(term.node(), i)));
            }
        }
        return false;
    }
}
