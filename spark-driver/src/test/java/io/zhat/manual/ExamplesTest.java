package io.zhat.manual;

import static io.zhat.cli.Results.assertMean;
import static io.zhat.cli.Results.variable;
import static io.zhat.manual.Programs.assertCovers;
import static io.zhat.manual.Programs.numberAfter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the one command on each example's page, and holds what the page says of it. */
class ExamplesTest {
    @TempDir
    Path scratch;

    private List<String> command(String example, String script) throws IOException {
        List<List<String>> commands =
                Page.at("examples/" + example + "/README.md").commands(scratch);
        assertThat(commands)
                .singleElement()
                .satisfies(words -> assertThat(words).startsWith(script));
        return commands.get(0).stream().skip(1).toList();
    }

    private JsonNode result(String example) throws IOException {
        return Zhat.result(command(example, "scripts/zhat"), "--out", scratch.resolve("run"), "--no-report");
    }

    private String output(String example) throws IOException, ReflectiveOperationException {
        Path source = Path.of(command(example, "scripts/zhat-java").get(0));
        return Programs.runJava(source, scratch, source.getParent().toString());
    }

    @Test
    void theIndexListsEveryExample() throws IOException {
        String index = Page.at("examples/README.md").text();
        try (Stream<Path> folders = Files.list(Zhat.ROOT.resolve("examples"))) {
            assertThat(folders.filter(Files::isDirectory))
                    .allSatisfy(folder -> assertThat(index).contains("](" + folder.getFileName() + ")"));
        }
    }

    @ParameterizedTest
    @CsvSource({"eight-schools, tau, 3.597705", "coin, bias, 0.277778", "deblur, x[9], 0.781532", "cauchy, inside, 0.5"
    })
    void aMeanIsAsItsPageSays(String example, String name, double exact) throws IOException {
        assertMean(result(example), name, exact);
    }

    @Test
    void theTownsAreNamed() throws IOException {
        JsonNode result = result("towns");
        assertThat(result.path("reliable").asBoolean()).isTrue();
        assertThat(result.at("/labels/town/0").asText()).isEqualTo("Alder");
    }

    @Test
    void aNewReadingIsLessCertainThanTheLine() throws IOException {
        JsonNode result = result("line-fit");
        assertMean(result, "y_new", variable(result, "line_new").path("mean").asDouble());
        assertThat(variable(result, "y_new").path("sd").asDouble())
                .isGreaterThan(1.5 * variable(result, "line_new").path("sd").asDouble());
    }

    @Test
    void rejectionGivesTheDoubleGammaAndItsIntegral() throws IOException {
        JsonNode result = result("double-gamma");
        assertMean(result, "x", 0);
        assertThat(result.at("/evidence/log_z").asDouble())
                .isCloseTo(
                        Math.log(Math.PI), within(4 * result.at("/evidence/se").asDouble()));
        assertThat(result.at("/sampler/acceptance_rate").asDouble())
                .isEqualTo(4000 / result.at("/sampler/proposals").asDouble());
    }

    @Test
    void theParabolaIsTheMostProbablePolynomial() throws Exception {
        assertThat(numberAfter(
                        "probability",
                        output("polynomial-degree").lines().toList().get(2)))
                .isGreaterThan(0.5);
    }

    @Test
    void importanceSamplingBeatsRejectionInTheTail() throws Exception {
        String output = output("normal-tail");
        assertThat(numberAfter("keeps 1 in", output)).isCloseTo(44, within(4 * 44 / Math.sqrt(4000)));
        assertThat(assertCovers("importance: log probability", output, -3.783184))
                .isLessThan(assertCovers("rejection: log probability", output, -3.783184) / 5);
    }

    @Test
    void leapfrogKeepsTheEnergyAndHmcBeatsMetropolis() throws Exception {
        String output = output("oscillator");
        assertThat(output.lines().filter(line -> line.contains("leapfrog")))
                .hasSize(13)
                .allSatisfy(line -> assertThat(numberAfter("energy", line)).isBetween(0.46, 0.5));
        assertCovers("hmc: correlation", output, 0.8);
        assertCovers("mh: correlation", output, 0.8);
        assertThat(numberAfter("effective draws", output))
                .isGreaterThan(5 * numberAfter("effective draws", output.substring(output.indexOf("mh:"))));
    }

    @Test
    void theWeatherSettles() throws Exception {
        assertThat(output("weather"))
                .contains("day 2: 0.7000", "long run: 0.8333", "irreducible true, period 1, detailed balance true");
    }

    @Test
    void gibbsAndEmAgreeWithTheGrid() throws Exception {
        String output = output("mixture");
        assertCovers("Gibbs: posterior mean", output, numberAfter("grid: posterior mean", output));
        assertThat(assertCovers("EM: maximum", output, numberAfter(", maximum", output)))
                .isLessThanOrEqualTo(0.001);
        assertThat(numberAfter("from 10 to", output)).isGreaterThan(10);
    }

    @Test
    void aJavaModelRunsInsideASparkJob() throws Exception {
        String output = output("spark-job");
        assertCovers("rate: mean", output, 0.041);
        assertThat(output).contains(" of 4000 draws");
    }
}
