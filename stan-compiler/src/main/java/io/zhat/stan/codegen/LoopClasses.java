package io.zhat.stan.codegen;

import io.zhat.stan.runtime.Loops;
import io.zhat.stan.runtime.Memory;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Collects generated methods into subclasses of {@link Loops}. */
final class LoopClasses {
    private static final Type SELF = Type.getObjectType("io/zhat/stan/runtime/GeneratedLoops");

    private final List<Consumer<GeneratorAdapter>> methods = new ArrayList<>();
    private final List<Object> tables = new ArrayList<>();

    /** Adds a method that runs a pass, and returns its number. */
    int addLoop(Pass pass, int rows, boolean descending) {
        methods.add(code -> new LoopWriter(code, pass, tables).write(rows, descending));
        return methods.size() - 1;
    }

    /** Returns the same calls, if they are few, as one call of a method in which the JIT sees their ranges. */
    int[] joined(int[] calls) {
        if (calls.length <= 3 || calls.length > 3 * Loops.METHODS || methods.size() >= Loops.METHODS) {
            return calls;
        }
        methods.add(code -> {
            for (int i = 0; i < calls.length; i += 3) {
                code.loadThis();
                code.push(calls[i + 1]);
                code.push(calls[i + 2]);
                code.invokeVirtual(SELF, method(calls[i]));
            }
            code.returnValue();
            code.endMethod();
        });
        return new int[] {methods.size() - 1, 0, 0};
    }

    /** Returns the class files. */
    List<byte[]> write() {
        return IntStream.iterate(0, start -> start < methods.size(), start -> start + Loops.METHODS)
                .mapToObj(start -> write(methods.subList(start, Math.min(methods.size(), start + Loops.METHODS))))
                .toList();
    }

    /** Loads what {@link #write()} gave, and returns the way to instantiate it. */
    Function<Memory, Loops[]> load(List<byte[]> classFiles) {
        List<Constructor<?>> constructors = new ArrayList<>();
        classFiles.forEach(bytes -> constructors.add(GeneratedClass.load(bytes)));
        Object[] shared = tables.toArray();
        return memory -> constructors.stream()
                .map(constructor -> (Loops) GeneratedClass.instantiate(constructor, memory, shared))
                .toArray(Loops[]::new);
    }

    private static byte[] write(List<Consumer<GeneratorAdapter>> bodies) {
        GeneratedClass generated = new GeneratedClass(SELF, Loops.class);
        for (int i = 0; i < bodies.size(); i++) {
            bodies.get(i).accept(generated.open(method(i)));
        }
        writeDispatch(generated.open(new Method("run", "(III)V")), bodies.size());
        return generated.finish();
    }

    private static void writeDispatch(GeneratorAdapter code, int count) {
        Label[] cases = Stream.generate(Label::new).limit(count).toArray(Label[]::new);
        code.loadArg(0);
        code.visitTableSwitchInsn(0, count - 1, cases[0], cases);
        for (int i = 0; i < count; i++) {
            code.mark(cases[i]);
            code.loadThis();
            code.loadArgs(1, 2);
            code.invokeVirtual(SELF, method(i));
            code.returnValue();
        }
        code.endMethod();
    }

    private static Method method(int number) {
        return new Method("loop" + number, "(II)V");
    }
}
