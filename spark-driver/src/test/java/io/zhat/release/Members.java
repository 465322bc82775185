package io.zhat.release;

import io.zhat.Internal;
import io.zhat.cli.Zhat;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The public API as lines of the form {@code type: member}. */
final class Members {
    private Members() {}

    static Set<String> ofAllModules() throws IOException, ClassNotFoundException {
        Set<String> lines = new TreeSet<>();
        for (String module : List.of("sampler-core", "stan-compiler", "spark-driver")) {
            Path root = Zhat.ROOT.resolve(module).resolve("src/main/java");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.toList()) {
                    String name = root.relativize(file).toString().replace('/', '.');
                    if (name.endsWith(".java") && !name.endsWith("package-info.java")) {
                        String type = name.substring(0, name.lastIndexOf('.'));
                        of(Class.forName(type, false, Members.class.getClassLoader()))
                                .forEach(lines::add);
                    }
                }
            }
        }
        return lines;
    }

    /** Inherited members count as a type's own, so moving one to a parent changes no line. */
    static Stream<String> of(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers()) || isInternal(type) || isInternal(type.getPackage())) {
            return Stream.empty();
        }
        Stream<String> own = Stream.of(
                        Stream.of(type.isInterface() ? "interface" : "class"),
                        parents(type).map(parent -> "is a " + parent.getName()),
                        Stream.of(type.getConstructors()).filter(Members::isApi).map(made -> "new" + parameters(made)),
                        Stream.of(type.getMethods()).filter(Members::isApi).map(Members::describe),
                        Stream.of(type.getFields()).filter(Members::isApi).map(Members::describe))
                .flatMap(lines -> lines)
                .map(line -> type.getName() + ": " + line.replace("java.lang.", ""));
        return Stream.concat(own, Stream.of(type.getDeclaredClasses()).flatMap(Members::of));
    }

    private static Stream<Class<?>> parents(Class<?> type) {
        return Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .flatMap(parent -> Stream.concat(Stream.of(parent), parents(parent)))
                .filter(parent -> parent != Object.class && Modifier.isPublic(parent.getModifiers()));
    }

    private static <M extends Member & AnnotatedElement> boolean isApi(M member) {
        return member.getDeclaringClass().getName().startsWith("io.zhat.")
                && !member.isSynthetic()
                && !isInternal(member);
    }

    private static boolean isInternal(AnnotatedElement element) {
        return element.isAnnotationPresent(Internal.class);
    }

    private static String describe(Method method) {
        return modifiers(method) + method.getGenericReturnType().getTypeName() + " " + method.getName()
                + parameters(method);
    }

    private static String describe(Field field) {
        return modifiers(field) + field.getGenericType().getTypeName() + " " + field.getName();
    }

    private static String modifiers(Member member) {
        String words = Modifier.toString(member.getModifiers() & (Modifier.STATIC | Modifier.ABSTRACT));
        return words.isEmpty() ? "" : words + " ";
    }

    private static String parameters(Executable call) {
        String types = Stream.of(call.getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(Collectors.joining(", "));
        return "(" + (call.isVarArgs() ? types.replaceFirst("\\[]$", "...") : types) + ")"
                + Stream.of(call.getExceptionTypes())
                        .map(thrown -> " throws " + thrown.getName())
                        .collect(Collectors.joining());
    }
}
