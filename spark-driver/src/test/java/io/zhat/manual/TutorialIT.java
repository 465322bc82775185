package io.zhat.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tutorial's commands, and holds the output that it shows to theirs. */
class TutorialIT {
    /** A row of a table: its name, an estimate, and the estimate's standard error. */
    private static final Pattern ROW = Pattern.compile("(?m)^(\\S.*?)  +(-?\\d+\\.\\d+) +(\\d+\\.\\d+) ");

    @TempDir
    Path scratch;

    @Test
    void itLeadsFromACsvFileToR() throws Exception {
        Page tutorial = Page.at("docs/tutorial.md");
        assertThat(Page.at("examples/towns/model.stan").text()).contains(tutorial.code("stan"));
        assertThat(Page.at("examples/towns/sales.csv").text()
                        + Page.at("examples/towns/new.csv").text())
                .contains(tutorial.code("csv").lines().toList());

        Map<String, String> printed = new HashMap<>();
        for (List<String> words : tutorial.commands(scratch)) {
            Zhat command = Zhat.run(words.subList(1, words.size()));
            assertThat(command.status()).as(command.err()).isZero();
            assertThat(command.err()).doesNotContain("not reliable");
            printed.put(words.get(1), command.out().replace(scratch + "/", ""));
        }
        // The predictions come last, since the sample has rows of the same names.
        Map<String, MatchResult> rows = new HashMap<>();
        Stream.of("sample", "compare", "predict")
                .flatMap(command -> ROW.matcher(printed.get(command)).results())
                .forEach(row -> rows.put(row.group(1), row));
        assertThat(ROW.matcher(tutorial.code("text")).results()).hasSize(10).allSatisfy(shown -> {
            MatchResult found = rows.get(shown.group(1));
            assertThat(number(found, 2))
                    .as(shown.group(1))
                    .isCloseTo(number(shown, 2), within(4 * Math.hypot(number(found, 3), number(shown, 3))));
        });
        assertThat(scratch.resolve("zhat-runs/towns/report.html")).content().contains("u[Alder]");

        assumeTrue(hasRstan(), "R with rstan is not installed");
        String output =
                Programs.run(scratch, "Rscript", Files.writeString(scratch.resolve("load.R"), tutorial.code("r")));
        assertThat(Programs.numberAfter("draws:", output)).isEqualTo(4000);
        assertThat(Programs.numberAfter("slope:", output)).isCloseTo(number(rows.get("slope"), 2), within(1e-3));
    }

    private static double number(MatchResult row, int group) {
        return Double.parseDouble(row.group(group));
    }

    private boolean hasRstan() throws InterruptedException {
        try {
            return Programs.run(scratch, "Rscript", "-e", "cat(nzchar(system.file(package = 'rstan')))")
                    .contains("TRUE");
        } catch (IOException noRscript) {
            return false;
        }
    }
}
