package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.StoredDraws;
import io.zhat.folder.RunFolder;
import io.zhat.model.Variable;
import io.zhat.run.Store;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleCommandTest {
    /** With a flat prior, p is Beta(8, 4). */
    static final String COIN = """
            parameters { real<lower=0, upper=1> p; }
            transformed parameters { vector[2] odds = [p / (1 - p), (1 - p) / p]'; }
            model { 7 ~ binomial(10, p); }
            generated quantities { int next = bernoulli_rng(p); }
            """;

    @TempDir
    Path folder;

    private List<Object> coin(String run) throws IOException {
        return List.of(
                "sample",
                Files.writeString(folder.resolve("coin.stan"), COIN),
                "--seed",
                1,
                "--no-report",
                "--out",
                folder.resolve(run));
    }

    @Test
    void coresPartitionsSegmentsAndSavingTheWarmupChangeNoBit() throws IOException {
        JsonNode plain = Zhat.result(coin("a"), "--chains", 5, "--master", "local[1]");
        JsonNode p = Runs.variable(plain, "p");
        assertThat(p.path("mean").asDouble())
                .isCloseTo(8 / 12.0, within(4 * p.path("mcse_mean").asDouble()));
        Runs.assertSame(
                Zhat.result(
                        coin("b"),
                        "--chains",
                        5,
                        "--master",
                        "local[2]",
                        "--partitions",
                        3,
                        "--save-warmup",
                        "--checkpoint-seconds",
                        0.001),
                plain);
        assertThat(Runs.files(folder.resolve("b/draws"), ".parquet")).hasSizeGreaterThan(3);
        Runs.assertEachDrawOnce(folder.resolve("b"), 5, 1000);
        assertThat(RunFolder.open(Location.local(folder.resolve("b")))
                        .table(Store.Table.WARMUP)
                        .orElseThrow()
                        .lengths()[4])
                .isEqualTo(plain.at("/sampler/warmup/4").asInt());
    }

    @Test
    void aRetriedTaskNeitherDoublesNorDropsADraw() throws IOException {
        List<Object> flags =
                List.of("--method", "mh", "--chains", 2, "--draws", 40_000, "--seed", 1, "--no-report", "--out");
        JsonNode calm = Zhat.result("sample", TestModels.named(TestModels.Normal.class), flags, folder.resolve("a"));
        JsonNode retried = Zhat.result(
                "sample",
                TestModels.named(TestModels.FailsOnce.class),
                flags,
                folder.resolve("b"),
                "--master",
                "local[2,2]");
        Runs.assertSame(retried, calm);
        Runs.assertEachDrawOnce(folder.resolve("b"), 2, 40_000);
        assertThat(folder.resolve("b/staging")).doesNotExist();
    }

    @Test
    void aModelsExceptionIsReportedOnceWithItsChain() {
        Zhat done = Zhat.run("sample", TestModels.named(TestModels.Throws.class), "--out", folder.resolve("run"));
        assertThat(done.status()).isEqualTo(1);
        assertThat(done.err())
                .containsOnlyOnce("the sensor table is empty")
                .contains("chain 1 failed", "onEvaluation")
                .doesNotContain("org.apache.spark");
    }

    @Test
    void keepLimitsWhatIsStoredAndMomentsCoverTheRest() throws IOException {
        JsonNode all = Zhat.result(coin("all"));
        assertThat(Zhat.result(coin("kept"), "--keep", "next,p").path("variables"))
                .containsExactly(Runs.variable(all, "p"), Runs.variable(all, "next"));
        JsonNode moments =
                Zhat.result(coin("moments"), "--keep", "odds", "--moments-only", "--checkpoint-seconds", 0.005);
        assertThat(moments.findValuesAsText("name")).containsExactly("p", "odds[1]", "odds[2]", "next");
        for (String name : List.of("p", "next")) {
            for (String moment : List.of("mean", "sd")) {
                assertThat(Runs.variable(moments, name).path(moment).asDouble())
                        .isCloseTo(Runs.variable(all, name).path(moment).asDouble(), within(1e-12));
            }
        }
        assertThat(Runs.variable(moments, "p").path("q50").isNull()).isTrue();
        assertThat(RunFolder.open(Location.local(folder.resolve("moments")))
                        .table(Store.Table.DRAWS)
                        .orElseThrow()
                        .layout()
                        .variables())
                .extracting(Variable::name)
                .containsExactly("odds");
    }

    @Test
    void manyShortChainsShareTasksAndGetNestedRhat() throws IOException {
        JsonNode result = Zhat.result(coin("run"), "--chains", 512, "--draws", 5, "--master", "local[2]");
        assertThat(Runs.variable(result, "p").path("nested_rhat").asDouble()).isBetween(1.0, 1.05);
        assertThat(Runs.files(folder.resolve("run/draws"), "")).hasSizeLessThan(20);
    }

    @Test
    void strictTurnsAnUnreliableResultIntoStatusThree() throws IOException {
        Zhat done = Zhat.run(coin("run"), "--draws", 8, "--strict");
        assertThat(done.status()).isEqualTo(3);
        assertThat(done.out()).contains("variable", "odds[2]", "Seed 1");
        assertThat(done.err()).contains("Warning: ", "not reliable");
    }

    @Test
    void chainsStartWhereInitSays() throws IOException {
        Path low = Files.writeString(folder.resolve("low.json"), "{\"p\": 0.125}");
        Zhat.result(
                coin("run"),
                "--init",
                low,
                "--init",
                0,
                "--chains",
                2,
                "--draws",
                1,
                "--warmup",
                0,
                "--step-size",
                1e-9,
                "--max-depth",
                1);
        StoredDraws draws = RunFolder.open(Location.local(folder.resolve("run")))
                .table(Store.Table.DRAWS)
                .orElseThrow();
        int p = draws.layout().find("p").orElseThrow();
        assertThat(Arrays.stream(draws.columns(p, p + 1)[0])
                        .mapToDouble(chain -> chain[0])
                        .toArray())
                .containsExactly(new double[] {0.125, 0.5}, within(1e-6));
    }
}
