package io.zhat.stan.eval;

import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.function.Call;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.TapeOperator;
import io.zhat.stan.replay.TraceTree;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/** What one call of a built-in function may ask of the evaluator. */
record CallContext(Machine machine, List<Callee.User> callbacks, Span place) implements Call.Context {
    @Override
    public UniformRandomProvider random() {
        return machine.randomness.stream();
    }

    /** Runs on a machine of its own, since a solver may call back with numbers of another graph, on any thread. */
    @Override
    public Value callBack(int function, List<Value> arguments) {
        Graph graph = null;
        for (Value argument : arguments) {
            if (graph == null && !argument.isConstant()) {
                graph = Real.graphOf(argument.toReals());
            }
        }
        try {
            Machine inner = new Machine(machine.program, graph, Randomness.none());
            inner.iterationLimit = machine.iterationLimit;
            if (graph != null && graph.equals(machine.trace)) {
                inner.priorTrace = machine.priorTrace;
                inner.use(machine.regions());
            }
            return inner.expressions.calls().callUser(callbacks.get(function), arguments, place);
        } catch (Fault fault) {
            throw new Rejection(fault.describe());
        }
    }

    @Override
    public Operator compile(int inputs, int outputs, UnaryOperator<Real[]> formula) {
        if (machine.trace == null) {
            return new TapeOperator(outputs, formula);
        }
        List<Object> key = List.of(callbacks, inputs, outputs, formula);
        return machine.regions().cache.operator(key, () -> traced(inputs, outputs, formula));
    }

    private static Operator traced(int inputs, int outputs, UnaryOperator<Real[]> formula) {
        Graph trace = Graph.trace();
        try {
            return TraceCompiler.operator(trace, formula.apply(trace.inputs(inputs)));
        } catch (NotKnown notKnown) {
            return new TraceTree(outputs, true, formula);
        }
    }

    @Override
    public void addJacobian(Real logJacobian) {
        machine.incrementJacobian(place, logJacobian);
    }
}
