package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RefusalsTest {
    @Test
    void theManualListsExactlyWhatTheTableRefuses() throws IOException {
        Map<String, List<String>> byReason = new TreeMap<>();
        Library.table()
                .refusals()
                .forEach((name, reason) -> byReason.computeIfAbsent(reason, unused -> new ArrayList<>())
                        .add("`" + name + "`"));
        String rows = byReason.entrySet().stream()
                .map(entry -> "| " + String.join(", ", entry.getValue()) + " | " + entry.getKey() + " |\n")
                .collect(Collectors.joining());
        assertThat(Files.readString(Path.of("..", "docs", "functions.md")))
                .endsWith("| Functions | Reason |\n| --- | --- |\n" + rows);
    }

    @Test
    void nothingIsBothDefinedAndRefused() {
        assertThat(Library.table().names())
                .doesNotContainAnyElementsOf(Library.table().refusals().keySet());
    }
}
