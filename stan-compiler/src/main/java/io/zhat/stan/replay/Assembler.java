package io.zhat.stan.replay;

import io.zhat.stan.codegen.ScalarRoutines;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.optimise.IntList;
import io.zhat.stan.runtime.ScalarRoutine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a growing trace into segments. Each value of a path has a register of its own, so the backward pass finds them
 * all. The registers depend on the path alone, which lets a later recording go on from an earlier one's segments.
 */
final class Assembler {
    private final Graph trace;
    private final Nodes nodes;
    private final boolean differentiable;
    private final BitSet assembled = new BitSet();
    private final Map<Double, Integer> registerOfConstant = new HashMap<>();

    /** The registers that depend smoothly on the inputs. */
    private final BitSet active = new BitSet();

    private final List<Double> newConstants = new ArrayList<>();
    private final List<Instruction> forward = new ArrayList<>();
    private final List<Instruction> backward = new ArrayList<>();

    private int[] registerOfNode = new int[0];
    private int traced;
    private int registers;
    private int applications;
    private int guards;

    Assembler(Graph trace, boolean differentiable) {
        this.trace = trace;
        this.nodes = trace.nodes();
        this.differentiable = differentiable;
    }

    /** Returns the code for some numbers, and for the operators and guards that were traced since the last segment. */
    TraceSegment next(TraceSegment.Ending ending, Real... exits) {
        for (int node : needed(exits)) {
            registerOfNode[node] = assemble(node);
        }
        int[] guardRegisters = trace.guards().subList(guards, trace.guards().size()).stream()
                .mapToInt(this::register)
                .toArray();
        guards += guardRegisters.length;
        int[] exitRegisters = Arrays.stream(exits).mapToInt(this::register).toArray();
        TraceSegment.Constants constants = new TraceSegment.Constants(
                newConstants.stream().mapToInt(this::constant).toArray(),
                newConstants.stream().mapToDouble(Double::doubleValue).toArray());
        Collections.reverse(backward);
        TraceSegment segment = new TraceSegment(
                constants,
                forward.toArray(Instruction[]::new),
                backward.toArray(Instruction[]::new),
                guardRegisters,
                registers,
                ending,
                exitRegisters);
        List.of(newConstants, forward, backward).forEach(List::clear);
        return segment;
    }

    /** Returns the nodes that must have code now. The others get theirs in the first segment that reads them. */
    private int[] needed(Real[] exits) {
        if (registerOfNode.length < nodes.size()) {
            registerOfNode = Arrays.copyOf(registerOfNode, 2 * nodes.size());
        }
        IntList needed = new IntList();
        for (; traced < nodes.size(); traced++) {
            Op.Kind kind = nodes.op(traced).kind();
            if (kind == Op.Kind.INPUT || kind == Op.Kind.APPLY) {
                need(traced, needed);
            }
        }
        trace.guards().subList(guards, trace.guards().size()).forEach(guard -> need(guard.node(), needed));
        Arrays.stream(exits).forEach(exit -> need(exit.node(), needed));
        for (int i = 0; i < needed.size(); i++) {
            int node = needed.get(i);
            for (int k = nodes.is(node, Ops.GATE) ? 1 : 0; k < nodes.arity(node); k++) {
                need(nodes.operand(node, k), needed);
            }
        }
        int[] inOrder = needed.toArray();
        Arrays.sort(inOrder);
        return inOrder;
    }

    private void need(int reference, IntList needed) {
        if (!Nodes.isConstant(reference) && !assembled.get(reference)) {
            assembled.set(reference);
            needed.add(reference);
        }
    }

    /** Writes the code of a node, and returns the register of its value. */
    private int assemble(int node) {
        int[] x = new int[nodes.arity(node)];
        Arrays.setAll(x, i -> register(nodes.operand(node, i)));
        Op op = nodes.op(node);
        return switch (op.kind()) {
            case INPUT -> {
                active.set(registers, differentiable);
                yield registers++;
            }
            case APPLY -> application(op.operator(), x);
            case RESULT -> x[0] + node - nodes.operand(node, 0) - 1;
            // The backward pass skips what has no adjoint, so no NaN can leave a side that was not taken.
            case GATE -> x[1];
            case LINEAR -> {
                int sum = x[0];
                for (int i = 1; i < x.length; i += 2) {
                    sum = operation(Ops.ADD, sum, operation(Ops.MULTIPLY, x[i], x[i + 1]));
                }
                yield sum;
            }
            default -> operation(op, x);
        };
    }

    private int application(Operator operator, int[] inputs) {
        Instruction step = new Instruction.Application(operator, registers, inputs, applications++);
        return add(step, operator.outputs(), Arrays.stream(inputs).anyMatch(active::get));
    }

    private int operation(Op op, int... operands) {
        int activeOperands = 0;
        for (int i = 0; i < operands.length; i++) {
            activeOperands |= active.get(operands[i]) && op.isDifferentiableBy(i) ? 1 << i : 0;
        }
        ScalarRoutine routine = ScalarRoutines.of(op, activeOperands);
        int[] x = Arrays.copyOf(operands, 3);
        return add(new Instruction.Scalar(routine, registers, x[0], x[1], x[2]), routine.slots(), activeOperands != 0);
    }

    /** Adds a step that writes the next registers, and returns the first of them. */
    private int add(Instruction step, int written, boolean isActive) {
        int first = registers;
        registers += written;
        forward.add(step);
        if (isActive) {
            active.set(first, registers);
            backward.add(step);
        }
        return first;
    }

    private int register(Real number) {
        return register(trace.reference(number));
    }

    private int register(int reference) {
        return Nodes.isConstant(reference) ? constant(nodes.constant(reference)) : registerOfNode[reference];
    }

    private int constant(double value) {
        return registerOfConstant.computeIfAbsent(value, unused -> {
            newConstants.add(value);
            return registers++;
        });
    }
}
