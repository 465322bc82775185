package io.zhat.stan.codegen;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.IntList;
import io.zhat.stan.runtime.CompiledStage;
import io.zhat.stan.runtime.Executable;
import io.zhat.stan.runtime.LoopCalls;
import io.zhat.stan.runtime.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Generates a small circuit without loops and without a derivative. The loops of {@link CodeGenerator} pass each shared
 * value through memory by a table of slots, which in a step of an ODE costs more than the arithmetic.
 */
public final class StraightLineGenerator {
    /** Beyond this many operands the code outgrows the processor's cache of instructions, and loops win. */
    private static final int MAX_OPERANDS = 8_000;

    /**
     * An operand takes at most 35 bytes, if it is loaded and its user is stored. So a method of this many stays below the
     * 8,000 bytes that HotSpot compiles.
     */
    private static final int METHOD_OPERANDS = 220;

    private final Circuit circuit;
    private final Nodes nodes;

    /** For each node, the last one that uses it, or 0 if it is dead. */
    private final int[] lastUse;

    private final int[] slots;
    private int nextSlot;

    private StraightLineGenerator(Circuit circuit) {
        this.circuit = circuit;
        nodes = circuit.nodes();
        lastUse = new int[nodes.size()];
        slots = IntStream.range(0, nodes.size()).toArray();
        nextSlot = circuit.inputs() + 1;
        Arrays.stream(circuit.results())
                .filter(result -> result >= 0)
                .forEach(result -> lastUse[result] = nodes.size());
        for (int node = nodes.size() - 1; node >= 0; node--) {
            for (int i = 0; isLive(node) && i < nodes.arity(node); i++) {
                int operand = nodes.operand(node, i);
                if (operand >= 0) {
                    lastUse[operand] = Math.max(lastUse[operand], node);
                }
            }
        }
    }

    /** Returns the function of a lowered circuit, unless it is too large or applies an operator. */
    public static Optional<Executable> generate(Circuit circuit) {
        StraightLineGenerator generator = new StraightLineGenerator(circuit);
        Nodes nodes = circuit.nodes();
        int[] live = IntStream.range(circuit.inputs(), nodes.size())
                .filter(generator::isLive)
                .toArray();
        boolean suits = Arrays.stream(live).map(nodes::arity).sum() <= MAX_OPERANDS
                && Arrays.stream(live)
                        .noneMatch(
                                node -> nodes.op(node).kind() == Op.Kind.APPLY || nodes.arity(node) > METHOD_OPERANDS);
        return suits ? Optional.of(generator.executable(live)) : Optional.empty();
    }

    private boolean isLive(int node) {
        return lastUse[node] > 0 || circuit.isTerm(node);
    }

    private Executable executable(int[] live) {
        LoopClasses classes = new LoopClasses();
        IntList calls = new IntList();
        double cost = 10;
        for (int start = 0, end = 0; start < live.length; start = end) {
            for (int operands = 0; end < live.length && operands + nodes.arity(live[end]) <= METHOD_OPERANDS; end++) {
                operands += nodes.arity(live[end]);
            }
            Pass pass = pass(Arrays.copyOfRange(live, start, end));
            IntStream.of(classes.addLoop(pass, 1, false), 0, 1).forEach(calls::add);
            cost += pass.cost(1, false);
        }
        CompiledStage stage = new LoopCalls(classes.joined(calls.toArray()), new int[0]);
        Wiring results = new Wiring(
                Arrays.stream(circuit.results())
                        .map(result -> result < 0 ? -1 : slots[result])
                        .toArray(),
                Arrays.stream(circuit.results())
                        .mapToDouble(result -> result < 0 ? nodes.constant(result) : 0)
                        .toArray());
        return new Executable(
                new Executable.Sizes(circuit.inputs(), nextSlot, nextSlot, 0),
                classes.load(classes.write()),
                List.of(stage),
                List.of(),
                circuit.offset(),
                results,
                cost);
    }

    /** Returns a pass of one row, which computes some nodes and stores those that later ones need. */
    private Pass pass(int[] members) {
        Map<Integer, OperandLocation> loads = new HashMap<>();
        List<Pass.Store> stores = new ArrayList<>();
        for (int node : members) {
            for (int i = 0; i < nodes.arity(node); i++) {
                int operand = nodes.operand(node, i);
                if (operand >= 0 && operand < members[0]) {
                    loads.put(operand, new OperandLocation.Fixed(false, slots[operand]));
                }
            }
            if (circuit.isTerm(node)) {
                stores.add(new Pass.Store(node, new OperandLocation.Fixed(false, circuit.inputs())));
            } else if (lastUse[node] > members[members.length - 1]) {
                slots[node] = nextSlot++;
                stores.add(new Pass.Store(node, new OperandLocation.Strided(false, slots[node], 1)));
            }
        }
        return new Pass(nodes, loads, stores);
    }
}
