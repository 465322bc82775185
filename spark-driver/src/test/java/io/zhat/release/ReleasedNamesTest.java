package io.zhat.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever a release offered is still there. The lists in {@code src/test/resources/released} only grow: each test writes
 * today's list to {@code target/released}, and a release copies those over them.
 */
class ReleasedNamesTest {
    private static final Path RELEASED = Path.of("src/test/resources/released");
    private static final Path TODAY = Path.of("target/released");
    private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");
    private static final Pattern OPTION = Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--[a-z-]+)");

    @TempDir
    Path folder;

    @Test
    void noPublicMemberIsGone() throws Exception {
        assertNoneIsGone("members.txt", Members.ofAllModules());
    }

    /** A user's class that implements a released interface would no longer compile. */
    @Test
    void noReleasedInterfaceAsksForMore() throws Exception {
        List<String> released = released("members.txt");
        assertThat(Members.ofAllModules().stream()
                        .filter(line -> line.contains(": abstract "))
                        .filter(line -> released.contains(line.replaceFirst(": .*", ": interface"))))
                .isNotEmpty()
                .isSubsetOf(released);
    }

    @Test
    void noCommandOrFlagIsGone() throws IOException {
        Set<String> today = new TreeSet<>();
        String help = Zhat.run("--help").out();
        flags(help).forEach(flag -> today.add("zhat " + flag));
        COMMAND.matcher(help).results().map(found -> found.group(1)).forEach(command -> {
            today.add("zhat " + command);
            flags(Zhat.run(command, "--help").out()).forEach(flag -> today.add("zhat " + command + " " + flag));
        });
        assertNoneIsGone("flags.txt", today);
    }

    /** {@code runs.txt} names the commands whose fields are listed. A run's are read from its {@code result.json}. */
    @Test
    void noFieldOfAResultIsGone() throws IOException {
        Set<String> today = new TreeSet<>();
        for (String line : released("runs.txt")) {
            String name = line.substring(0, line.indexOf(':'));
            JsonNode printed =
                    Zhat.result(Stream.of(line.substring(name.length() + 2).split(" "))
                            .map(word -> word.replace("IN/", RELEASED + "/").replace("OUT/", folder + "/"))
                            .toList());
            Path stored = folder.resolve(name).resolve("result.json");
            addFields(
                    line.contains("--out") ? new ObjectMapper().readTree(stored.toFile()) : printed,
                    name + ": ",
                    today);
        }
        assertNoneIsGone("fields.txt", today);
    }

    private static void addFields(JsonNode node, String path, Set<String> fields) {
        if (node.isArray()) {
            node.forEach(element -> addFields(element, path + "[]", fields));
        }
        node.fieldNames().forEachRemaining(name -> {
            fields.add(path + "." + name);
            // Which runs have a warning may change; the fields of one may not.
            addFields(node.get(name), name.equals("warnings") ? "any: .warnings" : path + "." + name, fields);
        });
    }

    private static Stream<String> flags(String help) {
        return OPTION.matcher(help)
                .results()
                .flatMap(found -> Stream.concat(Stream.ofNullable(found.group(1)), Stream.of(found.group(2))));
    }

    private static List<String> released(String list) throws IOException {
        List<String> lines = Files.readAllLines(RELEASED.resolve(list));
        assertThat(lines).isNotEmpty();
        return lines;
    }

    /** A method that was abstract may have gained a default body. */
    private static void assertNoneIsGone(String list, Set<String> today) throws IOException {
        Files.write(Files.createDirectories(TODAY).resolve(list), today);
        assertThat(released(list))
                .filteredOn(line -> !today.contains(line) && !today.contains(line.replace(": abstract ", ": ")))
                .as("lines of %s that are gone", list)
                .isEmpty();
    }
}
