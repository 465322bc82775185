package io.zhat.stan.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.stan.value.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The manual's limits are the compiler's. */
class ManualTest {
    @Test
    void thePageOnStanListsTheLimits() throws IOException {
        String page = Files.readString(Path.of("../docs/stan.md"));

        assertThat(page)
                .contains(cells(
                        Limits.SOURCE_CHARACTERS,
                        Limits.NESTING_DEPTH,
                        Limits.STATEMENT_OPERATORS,
                        Limits.RECURSION_DEPTH,
                        Limits.CONTAINER_ELEMENTS,
                        Limits.WHILE_ITERATIONS));
    }

    @Test
    void thePageOnDataListsTheLimits() throws IOException {
        assertThat(Files.readString(Path.of("../docs/data.md")))
                .contains(cells(
                        Limits.CONTAINER_ELEMENTS,
                        DelimitedRows.COLUMNS,
                        RDumpReader.GENERATED_VALUES,
                        DataLoader.UNZIPPED_BYTES));
    }

    private static List<String> cells(int... limits) {
        return Arrays.stream(limits)
                .mapToObj(limit -> String.format(Locale.ROOT, "| %,d |", limit))
                .toList();
    }
}
