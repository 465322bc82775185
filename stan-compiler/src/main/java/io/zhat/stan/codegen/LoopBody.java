package io.zhat.stan.codegen;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.TraceOptimiser;
import io.zhat.stan.schedule.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The two passes of a loop, from the formula of its shape and that formula's symbolic derivative. */
record LoopBody(Pass forward, Pass backward) {
    /**
     * Returns the passes of a loop that stores its value at {@code output}. A loop of terms adds it there instead, and
     * its backward pass does so too, so that it needs no forward pass before it.
     *
     * @param allocate gives room for a node of the forward pass that the backward pass will read
     */
    static LoopBody of(
            Shape shape,
            List<OperandLocation> arguments,
            OperandLocation output,
            Supplier<OperandLocation> allocate,
            ChainRule rule) {
        List<OperandLocation> inputs = new ArrayList<>();
        for (OperandLocation argument :
                arguments.stream().flatMap(LoopBody::parts).toList()) {
            if (!(argument instanceof OperandLocation.Literal)
                    && inputs.stream().noneMatch(argument::isSameAs)) {
                inputs.add(argument);
            }
        }
        Circuit circuit = differentiate(shape, arguments, inputs, rule);
        Nodes nodes = circuit.nodes();
        Map<Integer, OperandLocation> loads = new HashMap<>();
        List<Pass.Store> backward = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            loads.put(i, inputs.get(i));
            int adjoint = circuit.results()[1 + i];
            if (adjoint >= 0 || nodes.constant(adjoint) != 0) {
                backward.add(new Pass.Store(adjoint, inputs.get(i).adjoints()));
            }
        }
        if (shape.term()) {
            List<Pass.Store> forward = List.of(new Pass.Store(circuit.results()[0], output));
            backward.addAll(forward);
            return new LoopBody(new Pass(nodes, loads, forward), new Pass(nodes, loads, backward));
        }
        loads.put(inputs.size(), output.adjoints());
        return sharing(circuit, loads, output, backward, allocate);
    }

    /** Returns passes of which the first stores the circuit's first result, and what is too expensive to compute twice. */
    static LoopBody sharing(
            Circuit circuit,
            Map<Integer, OperandLocation> loads,
            OperandLocation output,
            List<Pass.Store> backward,
            Supplier<OperandLocation> allocate) {
        Nodes nodes = circuit.nodes();
        int value = circuit.results()[0];
        List<Pass.Store> forward = new ArrayList<>(List.of(new Pass.Store(value, output)));
        Map<Integer, OperandLocation> backwardLoads = new HashMap<>(loads);
        Pass bare = new Pass(nodes, loads, forward);
        if (value >= 0) {
            backwardLoads.putIfAbsent(value, output);
        }
        int[] candidates = bare.needed();
        for (int i = candidates.length - 1; i >= 0; i--) {
            int node = candidates[i];
            if (bare.isExpensive(node) && node != value && new Pass(nodes, backwardLoads, backward).uses(node) > 0) {
                OperandLocation saved = allocate.get();
                backwardLoads.put(node, saved);
                forward.add(new Pass.Store(node, saved));
            }
        }
        return new LoopBody(new Pass(nodes, loads, forward), new Pass(nodes, backwardLoads, backward));
    }

    /** Returns a circuit from the inputs and the value's adjoint to the value and the inputs' adjoints. */
    private static Circuit differentiate(
            Shape shape, List<OperandLocation> arguments, List<OperandLocation> inputs, ChainRule rule) {
        Graph trace = Graph.trace();
        Real[] x = trace.inputs(inputs.size() + 1);
        Real value = replay(
                shape,
                arguments.stream().map(argument -> read(argument, inputs, x)).iterator());
        Nodes nodes = trace.nodes();
        Real[] adjoints = new Real[nodes.size()];
        Arrays.fill(adjoints, Real.ZERO);
        if (shape.differentiated()) {
            adjoints[value.node()] = shape.term() ? Real.ONE : x[inputs.size()];
        }
        for (int node = value.node(); node >= x.length; node--) {
            Op op = nodes.op(node);
            int user = node;
            Real[] operands = IntStream.range(0, op.arity())
                    .mapToObj(i -> trace.real(nodes.operand(user, i)))
                    .toArray(Real[]::new);
            for (int i = 0; i < operands.length && !adjoints[node].is(0); i++) {
                if (!operands[i].isConstant() && op.isDifferentiableBy(i)) {
                    int operand = operands[i].node();
                    adjoints[operand] =
                            adjoints[operand].plus(rule.pullBack(op, i, operands, trace.real(node), adjoints[node]));
                }
            }
        }
        List<Real> results = new ArrayList<>(List.of(value));
        IntStream.range(0, inputs.size())
                .forEach(i -> results.add(inputs.get(i).isConstant() ? Real.ZERO : adjoints[i]));
        return shape.differentiated()
                ? TraceOptimiser.lowered(trace, results)
                : TraceOptimiser.loweredExactly(trace, results);
    }

    private static Stream<OperandLocation> parts(OperandLocation argument) {
        return argument instanceof OperandLocation.Combination sum ? sum.factors().stream() : Stream.of(argument);
    }

    /** Returns the number at a location, where {@code x} stands for the inputs. */
    private static Real read(OperandLocation argument, List<OperandLocation> inputs, Real[] x) {
        if (argument instanceof OperandLocation.Literal literal) {
            return Real.of(literal.value());
        } else if (argument instanceof OperandLocation.Combination sum) {
            Real[] factors = sum.factors().stream()
                    .map(factor -> read(factor, inputs, x))
                    .toArray(Real[]::new);
            return Real.sum(IntStream.range(0, factors.length / 2)
                    .mapToObj(k -> factors[2 * k].times(factors[2 * k + 1]))
                    .toArray(Real[]::new));
        }
        return x[
                IntStream.range(0, inputs.size())
                        .filter(i -> inputs.get(i).isSameAs(argument))
                        .findFirst()
                        .orElseThrow()];
    }

    private static Real replay(Shape shape, Iterator<Real> arguments) {
        List<Real> members = new ArrayList<>();
        Iterator<Integer> wiring = shape.wiring().iterator();
        for (Op op : shape.ops()) {
            int arity = wiring.next();
            Real[] x = {Real.ZERO, Real.ZERO, Real.ZERO};
            x = Arrays.copyOf(x, Math.max(3, arity));
            for (int i = 0; i < arity; i++) {
                int source = wiring.next();
                x[i] = source < 0 ? arguments.next() : members.get(source);
            }
            Real member = op.kind() == Op.Kind.LINEAR ? x[0] : Real.apply(op, x[0], x[1], x[2]);
            for (int i = 1; op.kind() == Op.Kind.LINEAR && i < arity; i += 2) {
                member = member.plus(x[i].times(x[i + 1]));
            }
            members.add(member);
        }
        return members.get(members.size() - 1);
    }
}
