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
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Collects generated methods into subclasses of {@link Loops}. Only numbers go into them, so no name or text of a
 * user's can become code.
 */
final class LoopClasses {
    private static final Type LOOPS = Type.getType(Loops.class);
    private static final Type SELF = Type.getObjectType("io/zhat/stan/runtime/GeneratedLoops");

    private final List<Consumer<GeneratorAdapter>> methods = new ArrayList<>();
    private final List<Object> tables = new ArrayList<>();

    /** Each class has a loader of its own, so that it goes when its model goes. */
    private static final class Loader extends ClassLoader {
        Loader() {
            super(Loops.class.getClassLoader());
        }

        Constructor<? extends Loops> define(byte[] bytes) {
            try {
                return defineClass(null, bytes, 0, bytes.length)
                        .asSubclass(Loops.class)
                        .getConstructor(Memory.class, Object[].class);
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    /** Adds a method that runs a pass, and returns its number. */
    int addLoop(Pass pass, int rows, boolean descending) {
        methods.add(code -> new LoopWriter(code, pass, this::tableIndex).write(rows, descending));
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
        List<Constructor<? extends Loops>> constructors = new ArrayList<>();
        classFiles.forEach(bytes -> constructors.add(new Loader().define(bytes)));
        Object[] shared = tables.toArray();
        return memory -> constructors.stream()
                .map(constructor -> instantiate(constructor, memory, shared))
                .toArray(Loops[]::new);
    }

    private static Loops instantiate(Constructor<? extends Loops> constructor, Memory memory, Object[] tables) {
        try {
            return constructor.newInstance(memory, tables);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private int tableIndex(Object table) {
        tables.add(table);
        return tables.size() - 1;
    }

    private static byte[] write(List<Consumer<GeneratorAdapter>> bodies) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL,
                SELF.getInternalName(),
                null,
                LOOPS.getInternalName(),
                null);
        Method init = new Method(
                "<init>", Type.VOID_TYPE, new Type[] {Type.getType(Memory.class), Type.getType(Object[].class)});
        GeneratorAdapter constructor = open(writer, init);
        constructor.loadThis();
        constructor.loadArgs();
        constructor.invokeConstructor(LOOPS, init);
        constructor.returnValue();
        constructor.endMethod();
        for (int i = 0; i < bodies.size(); i++) {
            bodies.get(i).accept(open(writer, method(i)));
        }
        writeDispatch(open(writer, new Method("run", "(III)V")), bodies.size());
        return writer.toByteArray();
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

    private static GeneratorAdapter open(ClassWriter writer, Method method) {
        return new GeneratorAdapter(Opcodes.ACC_PUBLIC, method, null, null, writer);
    }

    private static Method method(int number) {
        return new Method("loop" + number, "(II)V");
    }
}
