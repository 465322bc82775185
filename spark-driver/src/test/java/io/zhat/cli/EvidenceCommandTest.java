package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.cli.TestModels.Rationed;
import io.zhat.folder.RunFolder;
import io.zhat.run.Store;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvidenceCommandTest {
    /** Under a uniform prior each of the 11 counts is equally likely. Under Beta(2, 1), 7 has probability 8 / 66. */
    private static final String COIN = """
            data { int heads; real a; }
            parameters { real<lower=0, upper=1> p; }
            model { p ~ beta(a, 1); heads ~ binomial(10, p); }
            """;

    @TempDir
    Path folder;

    private List<Object> coin(String command, int a, String run) throws IOException {
        return List.of(
                command,
                Files.writeString(folder.resolve("coin.stan"), COIN),
                "--data",
                "heads=7",
                "--data",
                "a=" + a,
                "--seed",
                a,
                "--no-report",
                "--out",
                folder.resolve(run));
    }

    private static void assertWithinFourErrors(JsonNode node, String field, String error, double exact) {
        assertThat(node.path(field).asDouble())
                .isCloseTo(exact, within(4 * node.path(error).asDouble()));
    }

    @Test
    void evidenceIsTheSameOnAnyCoresAndComparesModels() throws IOException {
        JsonNode flat = Zhat.result(coin("evidence", 1, "flat"), "--master", "local[1]");
        assertWithinFourErrors(flat.path("evidence"), "log_z", "se", Math.log(1 / 11.0));
        Runs.assertSame(Zhat.result(coin("evidence", 1, "again"), "--master", "local[2]", "--partitions", 5), flat);

        Zhat.result(coin("evidence", 2, "sloped"));
        JsonNode models = Zhat.result("compare", folder.resolve("flat"), folder.resolve("sloped"))
                .path("models");
        assertWithinFourErrors(models.get(0), "log_bayes_factor", "log_bayes_factor_se", Math.log(6 / 8.0));
        assertWithinFourErrors(models.get(1), "probability", "probability_se", 8 / 14.0);
        assertThat(Zhat.run("compare", folder.resolve("flat"), folder.resolve("sloped"), "--prior", "3,1")
                        .out())
                .contains("0.750", "sloped");
        assertThat(Zhat.refusal("compare", folder.resolve("flat"), folder.resolve("flat")))
                .contains("named twice");
    }

    @Test
    void resumeReachesASmallerTargetAndRepeatsAFinishedRun() throws IOException {
        JsonNode rough = Zhat.result(coin("evidence", 1, "run"));
        Runs.assertSame(Zhat.result("resume", folder.resolve("run")), rough);
        double target = rough.at("/evidence/se").asDouble() / 3;
        JsonNode fine = Zhat.result("resume", folder.resolve("run"), "--target-se", target);
        assertThat(fine.at("/evidence/se").asDouble()).isLessThanOrEqualTo(target);
        assertWithinFourErrors(fine.path("evidence"), "log_z", "se", Math.log(1 / 11.0));
        assertThat(Zhat.refusal("resume", folder.resolve("run"), "--draws", 5))
                .contains("--draws is for sample", "not for the default method of evidence");
    }

    /** Half of the mass is in a needle that no search would find. */
    @Test
    void aHintIsKeptWhenResumeRaisesTheEffort() throws IOException {
        Path model = Files.writeString(folder.resolve("needle.stan"), """
                parameters { vector[3] x; }
                model { target += log_sum_exp(normal_lpdf(x | 0, 1), normal_lpdf(x | 2, 1e-4)); }
                """);
        Path hint = Files.writeString(folder.resolve("hint.json"), "{\"x\": [2, 2, 2]}");
        Path run = folder.resolve("run");
        List<Object> words = List.of("evidence", model, "--init", hint, "--seed", 1, "--no-report", "--out", run);

        JsonNode first = Zhat.result(words, "--effort", 0.1, "--master", "threads");
        JsonNode wider = Zhat.result("resume", run, "--effort", 0.2, "--master", "threads");

        assertWithinFourErrors(first.path("evidence"), "log_z", "se", Math.log(2));
        assertWithinFourErrors(wider.path("evidence"), "log_z", "se", Math.log(2));
        assertThat(wider.at("/evidence/search/effort").asDouble()).isEqualTo(0.2);
        assertThat(wider.at("/evidence/search/mode_count").asDouble()).isEqualTo(2);
        assertThat(wider.at("/evidence/search/modes/1/found_by_both").asBoolean())
                .isTrue();
        assertThat(Zhat.refusal("resume", run, "--effort", 0.1)).contains("effort must be at least the run's 0.2");
        assertThat(Zhat.refusal("evidence", model, "--effort", 0)).contains("effort must be above 0");
    }

    @Test
    void aPilotThatIsLostHalfWayGoesOnFromItsFinishedTasks() throws IOException {
        List<Object> words = List.of(
                "evidence", TestModels.named(Rationed.class), "--seed", 1, "--checkpoint-seconds", 1e-6, "--no-report");
        Rationed.ALLOWANCE.set(Long.MAX_VALUE);
        JsonNode undisturbed = Zhat.result(words, "--out", folder.resolve("whole"));
        long whole = Long.MAX_VALUE - Rationed.ALLOWANCE.get();

        Path run = folder.resolve("run");
        Rationed.ALLOWANCE.set(whole / 2);
        assertThat(Zhat.run(words, "--out", run).status()).isEqualTo(1);
        assertThat(Runs.files(run.resolve("checkpoints"), ".checkpoint")).isEmpty();
        Path damaged = Collections.max(Runs.files(run.resolve("checkpoints"), ".pilot"));
        Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 20));

        Rationed.ALLOWANCE.set(whole * 9 / 10);
        Zhat resumed = Zhat.run("resume", run, "--json");
        Runs.assertSame(resumed.json(), undisturbed);
        assertThat(resumed.err()).contains(damaged + " fails its checksum");
        assertThat(Runs.files(run.resolve("checkpoints"), ".pilot")).isEmpty();
    }

    @Test
    void repeatsDifferAndSurviveTheLossOfACheckpoint() throws IOException {
        JsonNode result = Zhat.result(coin("evidence", 1, "run"), "--repeat", 5, "--master", "local[1]");
        assertThat(result.path("repeats").findValues("log_z")).hasSize(5).doesNotHaveDuplicates();
        assertWithinFourErrors(result.path("evidence"), "log_z", "se", Math.log(1 / 11.0));
        Files.delete(
                Runs.files(folder.resolve("run/checkpoints"), ".checkpoint").get(1));
        Runs.assertSame(Zhat.result("resume", folder.resolve("run")), result);
    }

    @ParameterizedTest
    @ValueSource(strings = {"importance", "smc"})
    void weightedDrawsGiveMeansAndEvidence(String method) throws IOException {
        JsonNode result = Zhat.result(coin("sample", 1, "run"), "--method", method);
        assertWithinFourErrors(Runs.variable(result, "p"), "mean", "mcse_mean", 8 / 12.0);
        assertWithinFourErrors(result.path("evidence"), "log_z", "se", Math.log(1 / 11.0));
        assertThat(RunFolder.open(Location.local(folder.resolve("run")))
                        .table(Store.Table.DRAWS)
                        .orElseThrow()
                        .layout()
                        .sampler())
                .contains("log_weight");
    }

    @Test
    void aCutPriorSpoilsZButNotWhatIsMadeFromTheDraws() throws IOException {
        Path cut = Files.writeString(folder.resolve("cut.stan"), """
                transformed data { vector[40] y = linspaced_vector(40, -2, 2); }
                parameters { real<lower=0> s; }
                model { s ~ normal(0, 3); y ~ normal(0, s); }
                generated quantities {
                  vector[40] log_lik;
                  for (n in 1:40) log_lik[n] = normal_lpdf(y[n] | 0, s);
                }
                """);
        Path run = folder.resolve("run");
        assertThat(Zhat.result("evidence", cut, "--seed", 1, "--no-report", "--out", run)
                        .path("reliable")
                        .asBoolean())
                .isFalse();
        assertThat(Zhat.result("loo", run).path("warnings").findValuesAsText("code"))
                .isEmpty();
        JsonNode predicted =
                Zhat.result("predict", cut, "--from", run, "--seed", 1, "--no-report", "--out", folder.resolve("new"));
        assertThat(predicted.path("reliable").asBoolean()).isTrue();
    }
}
