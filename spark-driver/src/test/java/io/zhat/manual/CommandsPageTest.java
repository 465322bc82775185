package io.zhat.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsPageTest {
    @TempDir
    Path scratch;

    @Test
    void itsCommandsRun() throws IOException {
        List<List<String>> commands = Page.at("docs/commands.md").commands(scratch);
        assertThat(commands).isNotEmpty();
        for (List<String> words : commands) {
            assertThat(Zhat.result(words.subList(1, words.size()), "--no-report")
                            .path("reliable")
                            .asBoolean())
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sample", "evidence", "compare", "resume", "density", "check"})
    void itNamesEveryFlag(String command) throws IOException {
        List<String> flags = Pattern.compile("(?m)^ +(--[a-z-]+)")
                .matcher(Zhat.run(command, "--help").out())
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(Page.at("docs/commands.md").text()).contains(flags);
    }
}
