package io.zhat.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown page of the project, whose code the tests run. */
record Page(String text) {
    static Page at(String path) throws IOException {
        return new Page(Files.readString(Zhat.ROOT.resolve(path)));
    }

    /** Returns the part above a heading. */
    Page before(String heading) {
        assertThat(text).contains(heading);
        return new Page(text.substring(0, text.indexOf(heading)));
    }

    /** Returns the fenced blocks of one language, joined. */
    String code(String language) {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(text)
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }

    /** Returns the words of each shell command, with examples found in the checkout and runs put in {@code folder}. */
    List<List<String>> commands(Path folder) {
        return code("sh")
                .replace("\\\n", " ")
                .lines()
                .map(line -> Stream.of(line.trim().split(" +"))
                        .map(word -> placed(word, folder))
                        .toList())
                .toList();
    }

    private static String placed(String word, Path folder) {
        if (word.startsWith("examples/")) {
            return Zhat.ROOT.resolve(word).toString();
        }
        return word.startsWith("zhat-runs/") ? folder.resolve(word).toString() : word;
    }

    /**
     * Returns the Java blocks as the source of one program. It fails if an estimate whose line ends in
     * {@code // exact: X} is more than four standard errors from X, and prints each that is not.
     */
    String program(String name) {
        Map<Boolean, String> lines = code("java")
                .lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        String body = lines.get(false)
                .replaceAll("(?m)^(Estimate (\\w+) = .*;) *// exact: (\\S+)$", "$1 check(\"$2\", $2, $3);");
        return """
                %s
                public class %s {
                    public static void main(String[] args) throws Exception {
                        %s
                    }

                    static void check(String name, Estimate found, double exact) {
                        if (!(Math.abs(found.value() - exact) <= 4 * found.standardError() + 1e-6 && found.standardError() < 0.1)) {
                            throw new AssertionError(name + " is " + found + ", not " + exact);
                        }
                        System.out.println("holds: " + name);
                    }
                }
                """.formatted(lines.get(true), name, body);
    }

    /** Asserts that the output of {@link #program} shows every exact value to have been checked. */
    void assertAllChecked(String output) {
        assertThat(output.lines().filter(line -> line.startsWith("holds: ")).count())
                .as(output)
                .isPositive()
                .isEqualTo(
                        text.lines().filter(line -> line.contains("// exact:")).count());
    }
}
