package io.zhat.input;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Loads models that are written in Java. */
public final class JavaModels {
    /** What marks a model's name as that of a class. */
    public static final String PREFIX = "class:";

    private JavaModels() {}

    /** Returns the jars that spark-submit's own {@code --jars} named, which a run needs as much as those of ours. */
    public static List<String> submittedJars() {
        return Arrays.stream(System.getProperty("spark.repl.local.jars", "").split(",", -1))
                .filter(jar -> jar.startsWith("file:"))
                // With its scheme, as the default file system may be HDFS.
                .map(jar -> "file:" + Path.of(URI.create(jar)))
                .toList();
    }

    /** Returns local copies of the jars, which last as long as this process. */
    public static List<Path> fetch(List<String> jars, Inputs inputs) {
        List<Path> copies = new ArrayList<>();
        for (String jar : jars) {
            byte[] bytes = inputs.read(jar);
            try {
                Path copy = Files.createTempFile("zhat-model-", ".jar");
                copy.toFile().deleteOnExit();
                copies.add(Files.write(copy, bytes));
            } catch (IOException e) {
                throw new BadInputException("cannot make a local copy of " + jar + ": " + e, e);
            }
        }
        return copies;
    }

    /**
     * Makes an instance of a class that is a {@link Model} or a {@link Supplier} of one, by its public constructor
     * without arguments.
     */
    public static Model load(String className, List<Path> jars) {
        Object instance = instantiate(find(className, jars));
        try {
            if ((instance instanceof Supplier<?> supplier ? supplier.get() : instance) instanceof Model model) {
                return model;
            }
        } catch (RuntimeException | LinkageError e) {
            throw new BadInputException(className + " could not make its model: " + e, e);
        }
        throw new BadInputException(className + " supplies something that is not an " + Model.class.getName());
    }

    /** Makes the first calls of a model, which may need classes that its own does not name. */
    public static <T> T linking(String model, Supplier<T> calls) {
        try {
            return calls.get();
        } catch (LinkageError e) {
            if (!model.startsWith(PREFIX)) {
                throw e;
            }
            throw new BadInputException(model + " needs a class that --jars lacks: " + e, e);
        }
    }

    private static Class<?> find(String className, List<Path> jars) {
        try {
            URL[] urls = new URL[jars.size()];
            for (int i = 0; i < urls.length; i++) {
                urls[i] = jars.get(i).toUri().toURL();
            }
            Class<?> type = Class.forName(
                    className,
                    true,
                    new URLClassLoader(urls, Thread.currentThread().getContextClassLoader()));
            if (!Model.class.isAssignableFrom(type) && !Supplier.class.isAssignableFrom(type)) {
                throw new BadInputException(
                        className + " is neither an " + Model.class.getName() + " nor a Supplier of one");
            }
            return type;
        } catch (ClassNotFoundException e) {
            throw new BadInputException(
                    "there is no class " + className
                            + (jars.isEmpty()
                                    ? "; name its jar with --jars"
                                    : " in --jars; give its name with its package"),
                    e);
        } catch (IOException | LinkageError e) {
            throw new BadInputException(
                    "cannot load " + className + ": " + (e.getCause() == null ? e : e.getCause()), e);
        }
    }

    private static Object instantiate(Class<?> type) {
        try {
            Constructor<?> constructor = type.getConstructor();
            return constructor.newInstance();
        } catch (InvocationTargetException e) {
            throw new BadInputException("the constructor of " + type.getName() + " threw " + e.getCause(), e);
        } catch (ReflectiveOperationException e) {
            throw new BadInputException(
                    type.getName() + " must be public, with a public constructor without arguments", e);
        }
    }
}
