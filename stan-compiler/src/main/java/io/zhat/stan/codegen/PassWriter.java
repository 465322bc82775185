package io.zhat.stan.codegen;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import java.util.List;
import java.util.stream.IntStream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes the arithmetic of a pass as bytecode. Each node is a local variable. */
abstract class PassWriter {
    private static final Type DOUBLE = Type.DOUBLE_TYPE;

    private final GeneratorAdapter code;
    private final Pass pass;
    private final Nodes nodes;
    private final Class<?> base;
    private final List<Object> tables;
    private final int[] locals;

    /** Objects that the code needs are added to {@code tables}, which is to become a field of that name in the base. */
    PassWriter(GeneratorAdapter code, Pass pass, Class<?> base, List<Object> tables) {
        this.code = code;
        this.pass = pass;
        this.nodes = pass.nodes;
        this.base = base;
        this.tables = tables;
        locals = new int[nodes.size()];
    }

    /** Pushes an array and an index. */
    abstract void address(OperandLocation place);

    /** Pushes a node that the pass reads from memory. */
    void load(int node, OperandLocation place) {
        address(place);
        code.arrayLoad(DOUBLE);
    }

    final void store(Pass.Store store) {
        if (store.overwrites()) {
            address(store.place());
            push(store.reference());
            code.arrayStore(DOUBLE);
        } else {
            addTo(store.place(), () -> push(store.reference()));
        }
    }

    final void addTo(OperandLocation place, Runnable pushAmount) {
        address(place);
        code.dup2();
        code.arrayLoad(DOUBLE);
        pushAmount.run();
        code.math(GeneratorAdapter.ADD, DOUBLE);
        code.arrayStore(DOUBLE);
    }

    final void define(int node) {
        OperandLocation place = pass.load(node);
        if (place == null) {
            compute(node);
        } else {
            load(node, place);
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
            case EXP, LOG -> code.invokeStatic(Type.getType(PortableMath.class), new Method(op.toString(), "(D)D"));
            case SQRT, ABS -> code.invokeStatic(Type.getType(Math.class), new Method(op.toString(), "(D)D"));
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
            case INPUT, APPLY, RESULT, LINEAR, SELECT, GATE, COMPOSITE ->
                throw new IllegalStateException(op + " was not lowered");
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

    final void push(int reference) {
        if (Nodes.isConstant(reference)) {
            code.push(nodes.constant(reference));
        } else {
            code.loadLocal(locals[reference]);
        }
    }

    final void pushTable(Object table, Type type) {
        code.loadThis();
        code.getField(Type.getType(base), "tables", Type.getType(Object[].class));
        code.push(tables.size());
        tables.add(table);
        code.arrayLoad(Type.getType(Object.class));
        code.checkCast(type);
    }

    /** Moves the top of the stack into a new local variable, and returns that. */
    final int save(Type type) {
        int local = code.newLocal(type);
        code.storeLocal(local);
        return local;
    }
}
