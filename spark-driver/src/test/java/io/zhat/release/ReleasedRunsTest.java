package io.zhat.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.cli.Results;
import io.zhat.cli.Zhat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs that release 0.1.0 wrote in format 1 open, resume and extend. Each {@code run.json} has the command that made its
 * run. Two edits followed: {@code run} in {@code result.json} is a relative path, and {@code killed-sample} no longer asks
 * for a checkpoint after every transition.
 */
class ReleasedRunsTest {
    private static final double LOG_Z_OF_COIN = Math.log(1 / 11.0);

    @TempDir
    Path folder;

    /** When it was killed, chain 1 had three draws, chain 2 was in warm-up, and chain 3 had not begun. */
    @Test
    void aKilledSampleKeepsItsDrawsAndGoesOn() throws IOException {
        Path run = copy("killed-sample");
        JsonNode finished = resume(run);
        assertThat(finished.at("/sampler/warmup/0").asInt()).isEqualTo(75);
        assertThat(finished.at("/sampler/warmup/1").asInt()).isGreaterThan(78);
        List<String> draws = draws(run);
        assertThat(draws).hasSize(3 * 100).doesNotHaveDuplicates();
        assertThat(draws.get(0)).startsWith("1,1,").endsWith(",2.04920351143799,2.2453361916841006");
        assertThat(draws.get(2)).startsWith("1,3,").endsWith(",1.6708754761688147,1.8372345880607792");

        JsonNode extended = resume(run, "--draws", 1000);
        Results.assertMean(extended, "rate", 2);
        Results.assertMean(extended, "mu", 2);
        assertThat(draws(run)).hasSize(3 * 1000).containsAll(draws);
    }

    /** Three observations of 1, 2 and 3, with variance 1 about a standard normal mean. */
    @Test
    void aKilledEvidenceRunReachesItsTargetAndThenAFinerOne() throws IOException {
        Path run = copy("killed-evidence");
        double exact = -1.5 * Math.log(2 * Math.PI) - 0.5 * Math.log(4) - 2.5;
        JsonNode finished = resume(run);
        assertLogZ(finished, exact, 0.002);
        double finer = 0.8 * finished.at("/evidence/se").asDouble();
        assertLogZ(resume(run, "--target-se", finer), exact, finer);
    }

    /** Three of its four repeats were done. */
    @Test
    void killedRepeatsKeepThoseThatWereDone() throws IOException {
        Path run = copy("killed-repeats");
        JsonNode finished = resume(run);
        assertThat(finished.path("repeats")).hasSize(4);
        assertThat(finished.at("/repeats/0/log_z").asDouble()).isEqualTo(-2.397467294009145);
        assertLogZ(finished, LOG_Z_OF_COIN, 0.02);
        assertLogZ(resume(run, "--target-se", 0.003), LOG_Z_OF_COIN, 0.003);
    }

    /** It was made with {@code --init}, {@code --keep p,next}, {@code --thin 3} and {@code --save-warmup}. */
    @Test
    void anExtendedRunKeepsItsOptions() throws IOException {
        Path run = copy("options");
        assertThat(mean(Zhat.result("summary", run))).isCloseTo(0.7048214699194915, within(1e-12));
        List<String> draws = draws(run);
        List<String> withWarmup = firstChain(run);
        assertThat(withWarmup).hasSize(90 / 3 + 40);

        JsonNode extended = resume(run, "--draws", 1000);
        Results.assertMean(extended, "p", 8 / 12.0);
        assertThat(extended.path("variables").findValuesAsText("name")).containsExactly("p", "next");
        assertThat(extended.at("/sampler/thin").asInt()).isEqualTo(3);
        assertThat(draws(run)).hasSize(2 * 1000).containsAll(draws);
        assertThat(firstChain(run)).hasSize(90 / 3 + 1000).startsWith(withWarmup.toArray(String[]::new));
    }

    @Test
    void weightedDrawsAreSummarisedAndExtended() throws IOException {
        Path run = copy("smc");
        assertThat(mean(Zhat.result("summary", run))).isCloseTo(0.6639283632858693, within(1e-12));
        assertThat(resume(run).at("/evidence/log_z").asDouble()).isCloseTo(-2.400474562224445, within(1e-12));

        JsonNode extended = resume(run, "--draws", 2000);
        assertThat(extended.at("/sampler/rows").asInt()).isGreaterThanOrEqualTo(2000);
        Results.assertMean(extended, "p", 8 / 12.0);
    }

    private static double mean(JsonNode result) {
        return Results.variable(result, "p").path("mean").asDouble();
    }

    private static void assertLogZ(JsonNode result, double exact, double target) {
        double se = result.at("/evidence/se").asDouble();
        assertThat(se).isPositive().isLessThanOrEqualTo(target);
        assertThat(result.at("/evidence/log_z").asDouble()).isCloseTo(exact, within(4 * se));
    }

    /** A checkpoint that cannot be read is passed over with a warning, and the run would then succeed from scratch. */
    private static JsonNode resume(Path run, Object... flags) {
        Zhat resumed = Zhat.run("resume", run, List.of(flags), "--json");
        assertThat(resumed.err()).doesNotContain("checksum");
        return resumed.json();
    }

    private static List<String> draws(Path run) throws IOException {
        return export(run, "csv", "draws.csv");
    }

    private static List<String> firstChain(Path run) throws IOException {
        return export(run, "stan-csv", "chain-1.csv");
    }

    /** Returns the rows, without comments or header. */
    private static List<String> export(Path run, String format, String file) throws IOException {
        Zhat.result("export", run, "--format", format, "--overwrite");
        return Files.readAllLines(run.resolve(file)).stream()
                .filter(line -> !line.startsWith("#"))
                .skip(1)
                .toList();
    }

    private Path copy(String name) throws IOException {
        Path runs = Path.of("src/test/resources/run-format-1-more");
        try (Stream<Path> files = Files.walk(runs.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(runs.relativize(file)));
            }
        }
        return folder.resolve(name);
    }
}
