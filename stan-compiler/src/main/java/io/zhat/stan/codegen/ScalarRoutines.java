package io.zhat.stan.codegen;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.TraceOptimiser;
import io.zhat.stan.runtime.ScalarRoutine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Generates a {@link ScalarRoutine} for each operation when it is first needed. All models share them. */
public final class ScalarRoutines {
    private static final Type SELF = Type.getObjectType("io/zhat/stan/runtime/GeneratedRoutine");

    // The positions of the methods' arguments.
    private static final int VALUES = 0;
    private static final int Y = 1;
    private static final int A = 2;
    private static final int ADJOINTS = 5;

    /** The circuit's input that holds the adjoint of the value. The three before it are the operands. */
    private static final int ADJOINT = 3;

    private record Key(Op op, int active) {}

    private static final Map<Key, ScalarRoutine> ROUTINES = new ConcurrentHashMap<>();

    private final List<Object> tables = new ArrayList<>();
    private final GeneratedClass generated = new GeneratedClass(SELF, ScalarRoutine.class);

    private ScalarRoutines() {}

    /** Returns the routine of an operation. {@code active} has a bit for each operand whose adjoint is wanted. */
    public static ScalarRoutine of(Op op, int active) {
        return ROUTINES.computeIfAbsent(new Key(op, active), key -> new ScalarRoutines().generate(op, active));
    }

    private ScalarRoutine generate(Op op, int active) {
        int[] operands = IntStream.range(0, op.arity())
                .filter(operand -> (active >> operand & 1) != 0)
                .toArray();
        Circuit circuit = differentiate(op, operands);
        Map<Integer, OperandLocation> loads = new HashMap<>();
        IntStream.range(0, ADJOINT).forEach(i -> loads.put(i, new OperandLocation.Relative(false, A + i, 0)));
        loads.put(ADJOINT, new OperandLocation.Relative(true, Y, 0));
        List<Pass.Store> backward = IntStream.range(0, operands.length)
                .mapToObj(i -> new Pass.Store(
                        circuit.results()[1 + i], new OperandLocation.Relative(true, A + operands[i], 0)))
                .toList();
        int[] slots = {1};
        LoopBody body = LoopBody.sharing(
                circuit,
                loads,
                new OperandLocation.Relative(false, Y, 0),
                backward,
                () -> new OperandLocation.Relative(false, Y, slots[0]++));
        write(new Method("forward", "([DIIII)V"), body.forward());
        write(new Method("backward", "([DIIII[D)V"), body.backward());
        return (ScalarRoutine)
                GeneratedClass.instantiate(GeneratedClass.load(generated.finish()), tables.toArray(), slots[0]);
    }

    /** Returns a circuit whose results are the value, and then what the adjoint of each of the operands gains. */
    private static Circuit differentiate(Op op, int[] operands) {
        Graph trace = Graph.trace();
        Real[] inputs = trace.inputs(ADJOINT + 1);
        Real value = Real.apply(op, inputs[0], inputs[1], inputs[2]);
        List<Real> results = new ArrayList<>(List.of(value));
        for (int operand : operands) {
            results.add(op.pullBackPastInfinities(operand, Arrays.copyOf(inputs, op.arity()), value, inputs[ADJOINT]));
        }
        return TraceOptimiser.loweredExactly(trace, results);
    }

    private void write(Method method, Pass pass) {
        GeneratorAdapter code = generated.open(method);
        PassWriter writer = new PassWriter(code, pass, ScalarRoutine.class, tables) {
            @Override
            void address(OperandLocation location) {
                OperandLocation.Relative slot = (OperandLocation.Relative) location;
                code.loadArg(slot.adjoint() ? ADJOINTS : VALUES);
                code.loadArg(slot.argument());
                code.push(slot.offset());
                code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
            }
        };
        Arrays.stream(pass.needed()).forEach(writer::define);
        pass.stores.forEach(writer::store);
        code.returnValue();
        code.endMethod();
    }
}
