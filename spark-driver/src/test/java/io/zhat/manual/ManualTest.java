package io.zhat.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.cli.Results;
import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @TempDir
    Path scratch;

    /** {@link OutsideProjectIT} runs the part on Spark too. */
    @Test
    void theJavaSnippetsGiveTheirExactValues() throws Exception {
        Page page = Page.at("docs/java-api.md").before("## On Spark");
        page.assertAllChecked(
                Programs.runJava(Files.writeString(scratch.resolve("Manual.java"), page.program("Manual")), scratch));
    }

    @Test
    void theTutorialLeadsFromACsvFileToR() throws Exception {
        Page tutorial = Page.at("docs/tutorial.md");
        assertThat(Page.at("examples/polynomial-degree/model.stan").text()).contains(tutorial.code("stan"));
        Map<String, Zhat> done = new HashMap<>();
        for (List<String> words : tutorial.commands(scratch)) {
            Zhat command = Zhat.run(words.subList(1, words.size()), "--json");
            assertThat(command.status()).as(command.err()).isZero();
            done.put(words.get(1), command);
        }
        assertThat(done.get("compare").json().at("/models/1/probability").asDouble())
                .isGreaterThan(0.99);
        JsonNode sampled = done.get("sample").json();
        JsonNode averaged = Results.variable(done.get("predict").json(), "y_at_one");
        JsonNode alone = Results.variable(sampled, "y_at_one");
        assertThat(averaged.path("mean").asDouble())
                .isCloseTo(
                        alone.path("mean").asDouble(),
                        within(4
                                * Math.hypot(
                                        averaged.path("mcse_mean").asDouble(),
                                        alone.path("mcse_mean").asDouble())));
        assertThat(scratch.resolve("zhat-runs/parabola/report.html")).content().contains("coefficients[3]");

        assumeTrue(hasRstan(), "R with rstan is not installed");
        String output =
                Programs.run(scratch, "Rscript", Files.writeString(scratch.resolve("load.R"), tutorial.code("r")));
        assertThat(Programs.numberAfter("draws:", output)).isEqualTo(4000);
        assertThat(Programs.numberAfter("curvature:", output))
                .isCloseTo(
                        Results.variable(sampled, "coefficients[3]")
                                .path("mean")
                                .asDouble(),
                        within(1e-5));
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
