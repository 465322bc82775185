package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.store.Locations;
import io.zhat.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one command did. */
public record Zhat(int status, String out, String err) {
    /** The checkout. Maven runs tests in the module's folder. */
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** Runs a command in this process. A word may be a path, a number, or a list of words. */
    public static Zhat run(Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                false,
                false,
                false);
        int status = Main.run(terminal, flatten(words).toArray(String[]::new));
        return new Zhat(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Runs a command with {@code --json}, and returns its result once it is seen to have succeeded. */
    public static JsonNode result(Object... words) {
        return run(Arrays.asList(words), "--json").json();
    }

    /** Runs a command that must be refused as bad input, and returns the message. */
    public static String refusal(Object... words) {
        Zhat done = run(words);
        assertThat(done.status).as(done.err).isEqualTo(2);
        assertThat(done.out).isEmpty();
        assertThat(done.err).contains("Error: ").doesNotContain("\tat ");
        return done.err;
    }

    /** Returns the words that name the eight schools example and its data. */
    public static List<Object> eightSchools() {
        Path example = ROOT.resolve("examples/eight-schools");
        return List.of(example.resolve("model.stan"), "--data", example.resolve("data.json"));
    }

    /** Finds places as a command would that is given these {@code --conf} flags. */
    static Locations locations(List<String> flags) {
        return Locations.of(flags.stream()
                .filter(word -> word.contains("="))
                .map(word -> word.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }

    public static List<String> flatten(Object... words) {
        return Arrays.stream(words)
                .flatMap(word ->
                        word instanceof List<?> list ? flatten(list.toArray()).stream() : Stream.of(word.toString()))
                .toList();
    }

    public JsonNode json() {
        assertThat(status).as(err).isZero();
        try {
            return new ObjectMapper().readTree(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
