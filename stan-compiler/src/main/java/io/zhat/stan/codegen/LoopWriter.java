package io.zhat.stan.codegen;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.runtime.Loops;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes a pass as the body of a method {@code (int from, int to)}. Each node is a local variable. */
final class LoopWriter {
    private static final Type DOUBLE = Type.DOUBLE_TYPE;
    private static final Type DOUBLES = Type.getType(double[].class);
    private static final Type LOOPS = Type.getType(Loops.class);

    private final GeneratorAdapter code;
    private final Pass pass;
    private final Nodes nodes;
    private final ToIntFunction<Object> tableIndex;
    private final int[] locals;
    private final IdentityHashMap<Object, Integer> tableLocals = new IdentityHashMap<>();
    private final Map<Pass.Store, Integer> sums = new LinkedHashMap<>();
    private final int values;
    private final int adjoints;
    private final int row;

    /** {@code tableIndex} enters an object in the class's tables. */
    LoopWriter(GeneratorAdapter code, Pass pass, ToIntFunction<Object> tableIndex) {
        this.code = code;
        this.pass = pass;
        this.nodes = pass.nodes;
        this.tableIndex = tableIndex;
        locals = new int[nodes.size()];
        values = field("values");
        adjoints = field("adjoints");
        row = code.newLocal(Type.INT_TYPE);
    }

    /** Writes the method. A backward pass must be {@code descending}, since a row may have used those before it. */
    void write(int rows, boolean descending) {
        int[] needed = pass.needed();
        Arrays.stream(needed).mapToObj(pass::load).forEach(this::fetchTable);
        pass.stores.forEach(store -> fetchTable(store.place()));
        Arrays.stream(needed).filter(pass::isInvariant).forEach(this::define);
        if (rows == 1) {
            code.push(0);
            code.storeLocal(row);
            writeRow(needed);
        } else {
            writeLoop(needed, descending);
        }
        code.returnValue();
        code.endMethod();
    }

    private void writeLoop(int[] needed, boolean descending) {
        for (Pass.Store store : pass.stores) {
            if (store.place() instanceof Location.Fixed) {
                code.push(0.0);
                sums.put(store, save(DOUBLE));
            }
        }
        Label done = new Label();
        code.loadArg(descending ? 1 : 0);
        code.storeLocal(row);
        code.iinc(row, descending ? -1 : 0);
        Label top = code.mark();
        code.loadLocal(row);
        code.loadArg(descending ? 0 : 1);
        code.ifICmp(descending ? GeneratorAdapter.LT : GeneratorAdapter.GE, done);
        writeRow(needed);
        code.iinc(row, descending ? -1 : 1);
        code.goTo(top);
        code.mark(done);
        sums.forEach((store, sum) -> addTo(store.place(), () -> code.loadLocal(sum)));
    }

    private void writeRow(int[] needed) {
        Arrays.stream(needed).filter(node -> !pass.isInvariant(node)).forEach(this::define);
        for (Pass.Store store : pass.stores) {
            Integer sum = sums.get(store);
            if (sum != null) {
                code.loadLocal(sum);
                push(store.reference());
                code.math(GeneratorAdapter.ADD, DOUBLE);
                code.storeLocal(sum);
            } else if (store.overwrites()) {
                address(store.place());
                push(store.reference());
                code.arrayStore(DOUBLE);
            } else {
                addTo(store.place(), () -> push(store.reference()));
            }
        }
    }

    private void addTo(Location place, Runnable pushAmount) {
        address(place);
        code.dup2();
        code.arrayLoad(DOUBLE);
        pushAmount.run();
        code.math(GeneratorAdapter.ADD, DOUBLE);
        code.arrayStore(DOUBLE);
    }

    private void define(int node) {
        Location place = pass.load(node);
        if (place == null) {
            compute(node);
        } else {
            address(place);
            code.arrayLoad(DOUBLE);
        }
        locals[node] = save(DOUBLE);
    }

    private void compute(int node) {
        Op op = nodes.op(node);
        if (op.kind() == Op.Kind.LINEAR) {
            linear(node);
            return;
        } else if (op.kind() == Op.Kind.SELECT) {
            push(nodes.operand(node, 0));
            code.push(0.0);
            choose(GeneratorAdapter.NE, () -> push(nodes.operand(node, 1)), () -> push(nodes.operand(node, 2)));
            return;
        } else if (op.kind() == Op.Kind.CALL) {
            pushTable(op.formula(), Type.getType(Op.Formula.class));
        }
        IntStream.range(0, op.arity()).forEach(i -> push(nodes.operand(node, i)));
        switch (op.kind()) {
            case ADD -> code.math(GeneratorAdapter.ADD, DOUBLE);
            case SUBTRACT -> code.math(GeneratorAdapter.SUB, DOUBLE);
            case MULTIPLY -> code.math(GeneratorAdapter.MUL, DOUBLE);
            case DIVIDE -> code.math(GeneratorAdapter.DIV, DOUBLE);
            case NEGATE -> code.math(GeneratorAdapter.NEG, DOUBLE);
            case SQUARE -> {
                code.dup2();
                code.math(GeneratorAdapter.MUL, DOUBLE);
            }
            case SQRT, EXP, LOG, ABS -> code.invokeStatic(Type.getType(Math.class), new Method(op.toString(), "(D)D"));
            case LOG1P -> code.invokeStatic(Type.getType(Ops.class), new Method("log1p", "(D)D"));
            case MAX -> code.invokeStatic(Type.getType(Math.class), new Method("max", "(DD)D"));
            case LESS -> choose(GeneratorAdapter.LT, () -> code.push(1.0), () -> code.push(0.0));
            case LESS_OR_EQUAL -> choose(GeneratorAdapter.LE, () -> code.push(1.0), () -> code.push(0.0));
            case EQUAL -> choose(GeneratorAdapter.EQ, () -> code.push(1.0), () -> code.push(0.0));
            case DETACH -> {}
            case CALL -> {
                IntStream.range(op.arity(), 3).forEach(unused -> code.push(0.0));
                code.invokeInterface(Type.getType(Op.Formula.class), new Method("of", "(DDD)D"));
            }
            default -> throw new IllegalStateException(op + " was not lowered");
        }
    }

    /** Adds what all rows share first, which the JIT can then take out of the loop. */
    private void linear(int node) {
        boolean empty = nodes.constant(nodes.operand(node, 0)) == 0;
        if (!empty) {
            push(nodes.operand(node, 0));
        }
        for (boolean invariant : new boolean[] {true, false}) {
            for (int i = 1; i < nodes.arity(node); i += 2) {
                double coefficient = nodes.constant(nodes.operand(node, i));
                if (pass.isInvariant(nodes.operand(node, i + 1)) == invariant) {
                    boolean subtract = coefficient == -1 && !empty;
                    push(nodes.operand(node, i + 1));
                    if (coefficient != 1 && !subtract) {
                        code.push(coefficient);
                        code.math(GeneratorAdapter.MUL, DOUBLE);
                    }
                    if (!empty) {
                        code.math(subtract ? GeneratorAdapter.SUB : GeneratorAdapter.ADD, DOUBLE);
                    }
                    empty = false;
                }
            }
        }
    }

    /** Compares the two doubles on the stack. ASM picks the instruction with which NaN fails each test but NE. */
    private void choose(int comparison, Runnable ifTrue, Runnable ifFalse) {
        Label holds = new Label();
        Label done = new Label();
        code.ifCmp(DOUBLE, comparison, holds);
        ifFalse.run();
        code.goTo(done);
        code.mark(holds);
        ifTrue.run();
        code.mark(done);
    }

    private void push(int reference) {
        if (Nodes.isConstant(reference)) {
            code.push(nodes.constant(reference));
        } else {
            code.loadLocal(locals[reference]);
        }
    }

    /** Pushes an array and an index. */
    private void address(Location place) {
        if (place instanceof Location.Table table) {
            code.loadLocal(Objects.requireNonNull(tableLocals.get(table.column())));
            code.loadLocal(row);
        } else if (place instanceof Location.Fixed fixed) {
            code.loadLocal(fixed.adjoint() ? adjoints : values);
            code.push(fixed.slot());
        } else if (place instanceof Location.Strided strided) {
            code.loadLocal(strided.adjoint() ? adjoints : values);
            code.loadLocal(row);
            if (strided.stride() != 1) {
                code.push(strided.stride());
                code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
            }
            code.push(strided.start());
            code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
        } else if (place instanceof Location.Gathered gathered) {
            code.loadLocal(gathered.adjoint() ? adjoints : values);
            code.loadLocal(Objects.requireNonNull(tableLocals.get(gathered.slots())));
            code.loadLocal(row);
            code.arrayLoad(Type.INT_TYPE);
        }
    }

    private void fetchTable(@Nullable Location place) {
        Object table = place instanceof Location.Table data
                ? data.column()
                : place instanceof Location.Gathered gathered ? gathered.slots() : null;
        if (table != null && !tableLocals.containsKey(table)) {
            pushTable(table, Type.getType(table.getClass()));
            tableLocals.put(table, save(Type.getType(table.getClass())));
        }
    }

    private void pushTable(Object table, Type type) {
        code.loadThis();
        code.getField(LOOPS, "tables", Type.getType(Object[].class));
        code.push(tableIndex.applyAsInt(table));
        code.arrayLoad(Type.getType(Object.class));
        code.checkCast(type);
    }

    private int field(String name) {
        code.loadThis();
        code.getField(LOOPS, name, DOUBLES);
        return save(DOUBLES);
    }

    private int save(Type type) {
        int local = code.newLocal(type);
        code.storeLocal(local);
        return local;
    }
}
