package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.stan.value.Limits;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each program in the folder {@code bad} is refused with the message in the text file of its name. */
class BadProgramsTest {
    static List<String> names() throws IOException, URISyntaxException {
        try (Stream<Path> files = Files.list(Path.of(
                Objects.requireNonNull(BadProgramsTest.class.getResource("bad")).toURI()))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".stan"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void isRefusedWithItsMessage(String name) {
        String text = Programs.resource("bad/" + name);
        assertThatThrownBy(() -> StanModel.of(Sources.of(name, text), DataSet.EMPTY, 1))
                .isInstanceOf(BadInputException.class)
                .hasMessage(Programs.resource("bad/" + name.replace(".stan", ".txt"))
                        .stripTrailing());
    }

    static Stream<String> pastALimit() {
        int deep = 100_000;
        return Stream.of(
                " ".repeat(Limits.SOURCE_CHARACTERS + 1),
                "model { target += " + "(".repeat(deep),
                "model { target += " + "-".repeat(deep) + "1; }",
                "model { target += 1" + "^1".repeat(deep) + "; }",
                "model { target += 1" + "+1".repeat(deep) + "; }",
                "model { target += [1]" + "'".repeat(deep) + "; }",
                "model " + "{".repeat(deep),
                "model { " + "if (1) ; else ".repeat(deep) + "; }",
                "transformed data { matrix[100000, 100000] m; }");
    }

    @Test
    void programsPastALimitAreRefused() {
        pastALimit()
                .forEach(text -> assertThatThrownBy(() -> Programs.model(text))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining("limit"));
    }

    @Test
    void programsWithinTheLimitsRun() {
        int depth = Limits.NESTING_DEPTH - 10;
        StanModel model = Programs.model(
                "functions { int count(int n) { return n == 0 ? 0 : 1 + count(n - 1); } } model { target += "
                        + "(".repeat(depth) + "count(" + (Limits.RECURSION_DEPTH - 1) + ")" + ")".repeat(depth)
                        + "+1".repeat(10_000) + "; }");
        assertThat(model.newDensity().logDensity(new double[0])).isEqualTo(Limits.RECURSION_DEPTH - 1 + 10_000);
    }
}
