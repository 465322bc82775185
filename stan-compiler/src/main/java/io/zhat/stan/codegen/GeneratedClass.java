package io.zhat.stan.codegen;

import java.lang.reflect.Constructor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** A class that is being written. Only numbers go into it, so no name or text of a user's can become code. */
final class GeneratedClass {
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);

    /** Each class has a loader of its own, so that it goes when its model goes. */
    private static final class Loader extends ClassLoader {
        Loader() {
            super(GeneratedClass.class.getClassLoader());
        }

        Class<?> define(byte[] bytes) {
            return defineClass(null, bytes, 0, bytes.length);
        }
    }

    /** Begins a subclass of {@code base}, whose constructor hands on its arguments. */
    GeneratedClass(Type self, Class<?> base) {
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL,
                self.getInternalName(),
                null,
                Type.getInternalName(base),
                null);
        Method init = Method.getMethod(base.getDeclaredConstructors()[0]);
        GeneratorAdapter constructor = open(init);
        constructor.loadThis();
        constructor.loadArgs();
        constructor.invokeConstructor(Type.getType(base), init);
        constructor.returnValue();
        constructor.endMethod();
    }

    GeneratorAdapter open(Method method) {
        return new GeneratorAdapter(Opcodes.ACC_PUBLIC, method, null, null, writer);
    }

    byte[] finish() {
        return writer.toByteArray();
    }

    /** Loads what {@link #finish} gave, and returns its constructor. */
    static Constructor<?> load(byte[] classFile) {
        return new Loader().define(classFile).getConstructors()[0];
    }

    static Object instantiate(Constructor<?> constructor, Object... arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
