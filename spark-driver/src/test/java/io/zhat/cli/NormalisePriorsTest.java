package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.api.Estimation;
import io.zhat.api.Evidence;
import io.zhat.api.Laplace;
import io.zhat.model.Model;
import io.zhat.stan.api.Stan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Estimates must be within four standard errors of the closed form. */
class NormalisePriorsTest {
    /** The posterior is 7 of its standard deviations from the bound, so Z is twice the normal density of 10. */
    private static final String HALF =
            "parameters { real<lower=0> x; } model { x ~ normal(0, 10); 10 ~ normal(x, 1.4); }";

    private static final double LOG_Z = Math.log(2) - 50 / 101.96 - 0.5 * Math.log(2 * Math.PI * 101.96);

    @TempDir
    Path folder;

    @Test
    void withoutTheFlagLogZIsTheIntegralAsWrittenAndTheCorrectionStandsBesideIt() throws IOException {
        Zhat done = Zhat.run(words("evidence", HALF, "plain"));
        assertThat(done.err().lines().filter(line -> line.contains("0.693 too low")))
                .as("once before the work, and once with the result")
                .hasSize(2);
        assertThat(done.out()).contains("With the prior normalised, log Z = -3.0");
        JsonNode result = Zhat.result(words("evidence", HALF, "json"));
        assertThat(result.path("reliable").asBoolean()).isFalse();
        assertThat(result.at("/evidence/prior_correction").asDouble()).isCloseTo(Math.log(2), within(1e-12));
        assertRight(result.path("evidence"), LOG_Z - Math.log(2));

        JsonNode resumed = Zhat.result("resume", folder.resolve("json"), "--master", "threads", "--normalise-priors");
        assertThat(resumed.path("reliable").asBoolean()).isTrue();
        assertThat(resumed.at("/evidence/log_z").asDouble())
                .isCloseTo(result.at("/evidence/log_z").asDouble() + Math.log(2), within(1e-12));
    }

    @Test
    void withTheFlagEveryFigureIncludesIt() throws IOException {
        JsonNode result = Zhat.result(words("evidence", HALF, "one"), "--normalise-priors");
        assertThat(result.path("warnings")).isEmpty();
        assertRight(result.path("evidence"), LOG_Z);
        assertRight(result.at("/evidence/details/progress/0"), LOG_Z);
        for (JsonNode repeat : Zhat.result(words("evidence", HALF, "two"), "--normalise-priors", "--repeat", 2)
                .path("repeats")) {
            assertRight(repeat, LOG_Z);
            assertThat(repeat.path("reliable").asBoolean()).isTrue();
        }
        JsonNode laplace = Zhat.result(words("laplace", HALF, "three"), "--normalise-priors");
        assertRight(laplace.path("evidence"), LOG_Z);
        assertRight(laplace.at("/evidence/importance"), LOG_Z);
    }

    @Test
    void compareAppliesAStoredCorrectionOnceAndSaysSo() throws IOException {
        Zhat.result(words("evidence", HALF, "as written"));
        Zhat.result(words("evidence", HALF, "normalised"), "--normalise-priors");
        JsonNode result = Zhat.result("compare", folder.resolve("as written"), folder.resolve("normalised"));
        assertThat(result.path("reliable").asBoolean()).isTrue();
        assertThat(result.path("warnings").findValuesAsText("code")).containsExactly("prior_corrected");
        assertThat(result.path("models")).hasSize(2).allSatisfy(model -> assertRight(model, LOG_Z));
    }

    @Test
    void aShortfallThatIsNoConstantStaysUnreliable() throws IOException {
        String program = "parameters { real m; real<lower=0> x; }"
                + " model { m ~ std_normal(); x ~ normal(m, 1); 2 ~ normal(x, 1); }";
        JsonNode result = Zhat.result(words("evidence", program, "run"), "--normalise-priors");
        assertThat(result.path("reliable").asBoolean()).isFalse();
        assertThat(result.path("evidence").has("prior_correction")).isFalse();
    }

    @Test
    void rejectionSamplingTooLeavesOutTheRadialFactor() throws IOException {
        String sphere = "parameters { unit_vector[3] u; } model { target += -log(4 * pi()); }";
        assertRight(
                Zhat.result(words("sample", sphere, "run"), "--method", "rejection", "--draws", 100)
                        .path("evidence"),
                0);
    }

    @Test
    void theJavaApiDoesTheSame() {
        io.zhat.api.Zhat zhat = io.zhat.api.Zhat.onThreads(1).withSeed(1);
        Model model = Stan.source(HALF).compile();
        Evidence evidence = zhat.evidence(model, Estimation.automatic().normalisePriors());
        assertThat(evidence.isReliable()).isTrue();
        assertThat(evidence.priorCorrection()).isCloseTo(Math.log(2), within(1e-12));
        assertThat(evidence.logZ().value())
                .isCloseTo(LOG_Z, within(4 * evidence.logZ().standardError()));
        assertThat(Evidence.probabilities(List.of(evidence, zhat.evidence(model)))
                        .get(0)
                        .value())
                .isCloseTo(0.5, within(1e-9));
        Laplace laplace = zhat.laplace(model, List.of(), true);
        assertThat(laplace.checkedLogZ().value())
                .isCloseTo(LOG_Z, within(4 * laplace.checkedLogZ().standardError()));
    }

    private List<Object> words(String command, String program, String run) throws IOException {
        Path model = Files.writeString(folder.resolve("m.stan"), program);
        return List.of(command, model, "--seed", 1, "--master", "threads", "--no-report", "--out", folder.resolve(run));
    }

    private static void assertRight(JsonNode estimate, double logZ) {
        assertThat(estimate.path("se").asDouble(1)).isLessThan(0.1);
        assertThat(estimate.path("log_z").asDouble())
                .isCloseTo(logZ, within(4 * estimate.path("se").asDouble()));
    }
}
