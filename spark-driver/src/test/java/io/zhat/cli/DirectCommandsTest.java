package io.zhat.cli;

import static io.zhat.cli.Results.assertMean;
import static io.zhat.cli.Results.codes;
import static io.zhat.cli.Results.variable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.StoredDraws;
import io.zhat.folder.RunFolder;
import io.zhat.run.Store;
import io.zhat.store.Locations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code laplace}, {@code predict} and {@code --resample}, on one reading d of x with unit noise. */
class DirectCommandsTest {
    private static final String READING = """
            data { real centre; real d; int M; vector[M] shift; }
            parameters { real x; }
            model { x ~ normal(centre, 2); d ~ normal(x, 1); }
            generated quantities { real y = normal_rng(x + sum(shift), 1); }
            """;

    @TempDir
    static Path folder;

    private static Path model;
    private static Path data;

    @BeforeAll
    static void write() throws IOException {
        model = Files.writeString(folder.resolve("reading.stan"), READING);
        data = Files.writeString(folder.resolve("data.json"), "{\"centre\": 1, \"d\": 3.5, \"M\": 1, \"shift\": [0]}");
    }

    private static JsonNode run(String out, Object... words) {
        return Zhat.result(Arrays.asList(words), "--seed", out.hashCode(), "--out", folder.resolve(out));
    }

    @Test
    void laplaceIsExactForANormalPosterior() {
        JsonNode result = run("laplace", "laplace", model, "--data", data);
        assertThat(variable(result, "x").path("mode").asDouble()).isCloseTo(3, within(1e-8));
        assertThat(result.at("/covariance/0/0").asDouble()).isCloseTo(0.8, within(1e-8));
        assertThat(result.at("/evidence/log_z").asDouble())
                .isCloseTo(-0.625 - 0.5 * Math.log(10 * Math.PI), within(1e-8));
        assertThat(codes(result)).containsExactly("approximation");
        assertThat(folder.resolve("laplace/report.html")).exists();
        assertThat(Zhat.refusal("predict", model, "--from", folder.resolve("laplace")))
                .contains("has no draws");
    }

    @Test
    void aModeOnABoundIsReportedAndNotReliable() {
        JsonNode result = run("bound", "evidence", Zhat.eightSchools(), "--method", "laplace");
        assertThat(result.path("reliable").asBoolean()).isFalse();
        assertThat(result.at("/warnings/0/message").asText()).contains("on a bound of tau,");
        assertThat(variable(result, "tau").path("sd").isNull()).isTrue();
    }

    @Test
    void predictionsFromThePriorCarryItsSpreadAndTheNoise() {
        JsonNode result = run("prior", "predict", model, "--prior", "--data", data);
        assertMean(result, "y", 1);
        assertThat(variable(result, "y").path("sd").asDouble())
                .isCloseTo(Math.sqrt(5), within(4 * Math.sqrt(5 / 20_000.0)));
    }

    @Test
    void resampledDrawsPredictWithPartlyNewDataAndSurviveResume() throws IOException {
        JsonNode sampled =
                run("resampled", "sample", model, "--data", data, "--method", "importance", "--resample", 1500);
        assertMean(sampled, "x", 3);
        Path from = folder.resolve("resampled");
        Zhat resumed = Zhat.run("resume", from, "--json");
        assertThat(resumed.json().path("sampler")).isEqualTo(sampled.path("sampler"));
        assertThat(resumed.err()).doesNotContain("checksum");
        StoredDraws stored = RunFolder.open(Locations.of(Map.of()).resolve(from.toString()))
                .table(Store.Table.DRAWS)
                .orElseThrow();
        assertThat(Arrays.stream(stored.lengths()).sum()).isEqualTo(1500);
        assertThat(stored.layout().sampler()).containsExactly("lp__");

        JsonNode result = run(
                "new",
                "predict",
                model,
                "--from",
                from,
                "--data",
                Files.writeString(folder.resolve("new.csv"), "shift\n4\n6\n"));
        assertMean(result, "y", 13);
        assertThat(variable(result, "y").path("sd").asDouble())
                .isCloseTo(Math.sqrt(1.8), within(4 * Math.sqrt(1.8 / 3000)));
        assertThat(result.path("warnings").toString()).contains("New data: M, shift.");

        Path other = Files.writeString(folder.resolve("other.stan"), READING.replace("x", "z"));
        assertThat(Zhat.refusal("predict", other, "--from", from)).contains("lack the parameter z");
        assertThat(Zhat.refusal("predict", model, "--from", from, "--out", from, "--overwrite"))
                .contains("named twice");
    }

    @Test
    void severalEvidenceRunsAreAveragedByTheirProbabilities() throws IOException {
        Path other = Files.writeString(
                folder.resolve("far.stan"), READING.replace("x", "z").replace("(centre,", "(centre + 6,"));
        run("near", "evidence", model, "--data", data, "--no-report");
        run("far", "evidence", other, "--data", data, "--no-report");
        JsonNode result = run(
                "average", "predict", model, other, "--from", folder.resolve("near"), "--from", folder.resolve("far"));
        // The priors' centres are 1 and 7, and d has variance 5 about each; the posterior means are 3 and 4.2.
        double far = 1 / (1 + Math.exp((3.5 * 3.5 - 2.5 * 2.5) / 10));
        assertThat(result.at("/from/1/probability").asDouble())
                .isCloseTo(far, within(4 * result.at("/from/1/probability_se").asDouble()));
        assertMean(result, "y", 3 + 1.2 * far);
        assertThat(variable(result, "y").path("sd").asDouble())
                .isCloseTo(Math.sqrt(1.8 + 1.44 * far * (1 - far)), within(4 * Math.sqrt(2.2 / 4000)));
    }

    @Test
    void flagsThatDoNotFitAreRefused() throws IOException {
        assertThat(Zhat.refusal("predict", model)).contains("either --from RUN or --prior");
        assertThat(Zhat.refusal("predict", model, "--from", "a", "--draws", 5)).contains("--draws is for --prior");
        assertThat(Zhat.refusal("sample", model, "--resample", 5)).contains("importance or smc");
        Path wide = Files.writeString(
                folder.resolve("wide.stan"), "parameters { vector[50] x; } model { target += -dot_self(x); }");
        assertThat(Zhat.refusal("sample", wide, "--method", "rejection")).contains("cannot finish in 50 dimensions");
        assertThat(Zhat.refusal("predict", wide, "--prior")).contains("prior cannot be drawn from");
    }
}
