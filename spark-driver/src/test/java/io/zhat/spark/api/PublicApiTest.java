package io.zhat.spark.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.Internal;
import io.zhat.cli.Zhat;
import io.zhat.task.Work;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public API is every public type and member that is not marked internal. */
class PublicApiTest {
    private static final Pattern TYPE_NAME = Pattern.compile("io\\.zhat(?:\\.[a-z]+)*\\.[A-Z][\\w$]*");

    private static final Map<Class<?>, Path> SOURCES = new HashMap<>();

    @BeforeAll
    static void findTypes() throws IOException {
        for (String module : List.of("sampler-core", "stan-compiler", "spark-driver")) {
            Path root = Zhat.ROOT.resolve(module).resolve("src/main/java");
            try (Stream<Path> files = Files.walk(root)) {
                files.filter(file -> file.toString().endsWith(".java") && !file.endsWith("package-info.java"))
                        .forEach(file -> SOURCES.put(
                                load(root.relativize(file)
                                        .toString()
                                        .replace(".java", "")
                                        .replace('/', '.')),
                                file));
            }
        }
        SOURCES.keySet().removeIf(type -> !isApi(type));
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name, false, PublicApiTest.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new LinkageError(name, e);
        }
    }

    private static boolean isApi(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !isMarked(type)
                && !isMarked(type.getPackage())
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    private static boolean isMarked(AnnotatedElement element) {
        return element.isAnnotationPresent(Internal.class);
    }

    private static Stream<String> signatures(Class<?> type) {
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(parent -> type.getSimpleName() + " extends " + parent.getTypeName());
        Stream<String> calls = Stream.<Executable>concat(
                        Stream.of(type.getDeclaredMethods()), Stream.of(type.getDeclaredConstructors()))
                .filter(call -> isVisible(call) && !isMarked(call))
                .map(Executable::toGenericString);
        Stream<String> fields = Stream.of(type.getDeclaredFields())
                .filter(PublicApiTest::isVisible)
                .map(Field::toGenericString);
        Stream<String> nested = Stream.of(type.getDeclaredClasses())
                .filter(PublicApiTest::isApi)
                .flatMap(PublicApiTest::signatures);
        return Stream.of(parents, calls, fields, nested).flatMap(Function.identity());
    }

    private static boolean isVisible(Member member) {
        return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0 && !member.isSynthetic();
    }

    private static List<String> leaks(Stream<Class<?>> types) {
        return types.flatMap(PublicApiTest::signatures)
                .filter(signature ->
                        TYPE_NAME.matcher(signature).results().anyMatch(name -> !isApi(load(name.group()))))
                .toList();
    }

    /** A name is added here on purpose, since it can never be taken back. */
    @Test
    void theseTypesArePublic() {
        assertThat(SOURCES.keySet().stream().map(Class::getSimpleName)).containsExactlyInAnyOrder("""
                        Internal Zhat Sampling Estimation Output Result Fit Evidence Laplace Maximum Estimate Summary Stan SparkZhat
                        Model ModelBuilder Bounds Values MutableValues Density Constrainer Prior Variable Warning
                        BadInputException Block GibbsModel MarkovProposal MetropolisModel
                        Variate Distribution Generator MarkovChain""".split("\\s+"));
    }

    @Test
    void noInternalTypeShowsInASignature() {
        assertThat(leaks(SOURCES.keySet().stream())).isEmpty();
    }

    @Test
    void theSearchForLeaksCanFail() {
        assertThat(leaks(Stream.of(Leaky.class))).singleElement().asString().contains("Work");
    }

    public interface Leaky {
        List<Work> hidden();
    }

    @Test
    void everyPublicDeclarationHasJavadoc() throws IOException {
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        List<String> words = new ArrayList<>(
                List.of("-proc:none", "-Xdoclint:all/protected", "-Xmaxwarns", "10000", "-d", scratch.toString()));
        SOURCES.values().forEach(file -> words.add(file.toString()));
        int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages, words.toArray(String[]::new));
        String output = messages.toString(StandardCharsets.UTF_8);
        assertThat(status).as(output).isZero();
        assertThat(output.lines().filter(line -> line.endsWith("no comment"))).isEmpty();
    }

    @TempDir
    Path scratch;
}
