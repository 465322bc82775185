package io.zhat.stan.eval;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.CompileProgress;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Program;
import io.zhat.stan.value.Limits;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of one run of a program: the target so far, and the <em>path</em>, the condition under which the present
 * statement runs. With known values the path is 1, or 0 after a jump. A trace runs both sides of a branch on an unknown
 * value, each on its own path, and assignments select between the new value and the old.
 */
final class Machine {
    final Program program;
    final @Nullable Graph trace;
    final Randomness randomness;
    final Expressions expressions = new Expressions(this);
    final Statements statements = new Statements(this);
    final @Nullable CompileProgress progress = CompileProgress.current();

    EvaluationListener listener = (place, amount) -> {};

    /** Present while the prior is traced; it then gets the terms, and the target stays 0. */
    @Nullable
    PriorTrace priorTrace;

    boolean withJacobian = true;
    Real target = Real.ZERO;
    int iterationLimit = Limits.WHILE_ITERATIONS;
    private Real path = Real.ONE;
    private @Nullable Regions regions;

    /** The size of the trace when the present place was entered. */
    private int nodes;

    Machine(Program program, @Nullable Graph graph, Randomness randomness) {
        this.program = program;
        this.trace = graph == null || graph.isTape() ? null : graph;
        this.randomness = randomness;
        nodes = trace == null ? 0 : trace.nodes().size();
    }

    void use(Regions given) {
        regions = given;
    }

    /** Returns the regions of the trace. Those that {@link Regions#settle} did not give have no second attempt. */
    Regions regions() {
        if (regions == null) {
            regions = new Regions(new RegionCache(true), 0);
        }
        return regions;
    }

    void countLoops(int change) {
        if (trace != null) {
            regions().loops += change;
        }
    }

    /** A trace keeps the path itself, since library functions narrow it too. */
    Real path() {
        return trace == null ? path : trace.path();
    }

    void setPath(Real path) {
        if (trace != null && !path.equals(trace.path())) {
            trace.setPath(path);
        }
        this.path = path;
    }

    /** Makes the path known: goes on where a recording finds it taken, and gives it up otherwise. */
    void requirePath() {
        setPath(Real.of(path().intValue()));
    }

    /** Adds an operator to the trace that runs only if nothing before it has rejected the point. */
    Real[] runIfValid(Operator operator, Real[] inputs) {
        Graph graph = Objects.requireNonNull(trace);
        // A prior trace reads from the graph what depends on what.
        return graph.where(priorTrace == null ? graph.validSoFar() : Real.ONE, () -> graph.record(operator, inputs));
    }

    /** Makes each later {@link #runIfValid} wait for a result, which is 1 on the path, so that prints keep their order. */
    void order(Real result) {
        result.graph().guard(result.equalTo(Real.ONE));
    }

    void enter(Span place) {
        listener.entered(place);
        int before = nodes;
        if (trace != null) {
            trace.setSite(place.start());
            nodes = trace.nodes().size();
        }
        if (progress != null) {
            progress.enter(place, nodes - before);
        }
    }

    /** Notes that the program has run to its end. */
    void finish() {
        if (progress != null && trace != null) {
            progress.finishTrace(trace.nodes().size() - nodes);
        }
    }

    /** Returns {@code onPath} where the path is taken and {@code elsewhere} where it is not. */
    Real merge(Real onPath, Real elsewhere) {
        Real condition = path();
        // Off the path, or the derivative by "elsewhere" would be gated by it.
        setPath(Real.ONE);
        Real merged = Real.select(condition, onPath, elsewhere);
        setPath(condition);
        return merged;
    }

    void increment(Span place, Real amount) {
        Real term = merge(amount, Real.ZERO);
        listener.added(place, term);
        if (priorTrace != null) {
            priorTrace.addTerm(place, term);
            return;
        }
        Real outer = path();
        setPath(Real.ONE);
        target = target.plus(term);
        setPath(outer);
    }

    void incrementJacobian(Span place, Real amount) {
        if (withJacobian) {
            increment(place, amount);
        }
    }

    /** Handles a fault: on a known path it stands, and otherwise the compiled function rejects points on that path. */
    void abandonPath(Fault fault) {
        if (path().isConstant()) {
            throw fault;
        }
        path().graph().guard(Real.ZERO);
        setPath(Real.ZERO);
    }
}
