package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.model.BadInputException;
import io.zhat.random.RandomStream;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.library.Library;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.Sources;
import io.zhat.stan.tree.Program;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Holds the front end to the tests of Stan's own compiler. The property {@code stanc3} names a copy of its repository. */
@EnabledIfSystemProperty(named = "stanc3", matches = ".+")
class ConformanceTest {
    private static final Pattern SIGNATURE = Pattern.compile("\\s*(\\w+)\\(([^=]*)\\) => ([^=]*)");
    /** What stanc3 says of a fault that only the {@code data} qualifier makes one. */
    private static final Pattern DATA_QUALIFIER = Pattern.compile("data-only|signature \\(data|already been declared");

    private final Path tests = Path.of(System.getProperty("stanc3", ""), "test", "integration");
    private final RandomStream random = RandomStream.of(1, "conformance", 0);
    /** Gives the stream to {@code _rng} functions, and ignores Jacobians. */
    private final Call.Context context = (Call.Context) Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Call.Context.class}, (self, method, arguments) -> random);

    /** Functions that take a function are left to the programs. */
    @Test
    void everySignatureHasItsTypeAndRuns() throws IOException {
        List<Matcher> signatures = Files.readAllLines(tests.resolve("signatures/stan_math_signatures.t")).stream()
                .map(line -> SIGNATURE.matcher(line.replace("data ", "")))
                .filter(Matcher::matches)
                .toList();
        List<String> faults = signatures.stream()
                .filter(signature -> !runs(signature))
                .map(Matcher::group)
                .toList();
        report("signatures run", signatures.size() - faults.size(), signatures.size());
        assertThat(faults).isEmpty();
    }

    @Test
    void validProgramsAreAccepted() throws IOException {
        List<Path> programs = programs("good");
        List<Path> refused =
                programs.stream().filter(file -> checked(file).isEmpty()).toList();
        report("valid programs are accepted", programs.size() - refused.size(), programs.size());
        assertThat(refused).isEmpty();
    }

    @Test
    void invalidProgramsAreRefusedButForOldSpellingsAndTheDataQualifier() throws IOException {
        List<Path> programs = programs("bad");
        List<Path> accepted = new ArrayList<>();
        List<Path> unexplained = new ArrayList<>();
        for (Path file : programs) {
            Optional<Program> program = checked(file);
            if (program.isPresent()) {
                accepted.add(file);
                if (program.get().warnings().isEmpty()
                        && !DATA_QUALIFIER.matcher(expectedMessage(file)).find()) {
                    unexplained.add(file);
                }
            }
        }
        report("invalid programs are refused", programs.size() - accepted.size(), programs.size());
        assertThat(unexplained).isEmpty();
    }

    private boolean runs(Matcher signature) {
        List<Type> types = Signatures.split(signature.group(2)).stream()
                .map(Signatures::type)
                .toList();
        Type result = Signatures.type(signature.group(3));
        Optional<FunctionTable.Resolution> found = Library.table()
                .resolve(signature.group(1), types)
                .filter(resolution -> resolution.match().result().equals(result));
        try {
            return found.isPresent()
                    && found
                            .get()
                            .overload()
                            .body()
                            .apply(new Call(
                                    types.stream().map(ConformanceTest::ones).toList(), types, context))
                            .leaves()
                            .stream()
                            .map(Value::rank)
                            .toList()
                            .equals(result.leaves().stream().map(Type::rank).toList());
        } catch (Rejection invalidArguments) {
            return true;
        }
    }

    /** Returns a value with one element in each part, which is valid for most functions. */
    private static Value ones(Type type) {
        int[] shape = new int[type.rank()];
        Arrays.fill(shape, 1);
        return type.isReal()
                ? Value.filled(1, shape)
                : Value.ofParts(
                        shape, type.parts().stream().map(ConformanceTest::ones).toList());
    }

    private List<Path> programs(String folder) throws IOException {
        try (Stream<Path> files = Files.walk(tests.resolve(folder))) {
            return files.filter(file -> file.toString().endsWith(".stan"))
                    .sorted()
                    .toList();
        }
    }

    private Optional<Program> checked(Path file) {
        try {
            return Optional.of(FrontEnd.checkStrictly(Sources.load(source(file), path -> {
                for (Path included : List.of(
                        file.resolveSibling(path), tests.resolve("included").resolve(path))) {
                    if (Files.isRegularFile(included)) {
                        return Optional.of(source(included));
                    }
                }
                return Optional.empty();
            })));
        } catch (BadInputException refusal) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Source source(Path file) throws IOException {
        return new Source(file.toString(), new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    }

    /** Each folder has one file with every command, after a dollar sign, and its output. */
    private static String expectedMessage(Path file) throws IOException {
        return Pattern.compile("(?m)^ *\\$ ")
                .splitAsStream(source(file.resolveSibling("stanc.expected")).text())
                .filter(run -> run.lines().findFirst().orElse("").endsWith(" " + file.getFileName()))
                .collect(Collectors.joining());
    }

    private static void report(String what, int count, int total) {
        assertThat(total).isPositive();
        System.out.println(count + " of " + total + " " + what);
    }
}
