package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.api.Estimate;
import io.zhat.api.Estimation;
import io.zhat.api.Evidence;
import io.zhat.api.Fit;
import io.zhat.api.Laplace;
import io.zhat.api.Output;
import io.zhat.api.Sampling;
import io.zhat.diagnostics.Samples;
import io.zhat.draws.StoredDraws;
import io.zhat.folder.RunFolder;
import io.zhat.mcmc.Method;
import io.zhat.model.Model;
import io.zhat.run.Store;
import io.zhat.spec.Family;
import io.zhat.spec.Goal;
import io.zhat.spec.Specification;
import io.zhat.stan.api.Stan;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.summary.SummaryJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method gives the same bits from the command line on Spark, on {@code --master threads}, and in the Java API. */
class OneEngineTest {
    /** It has random numbers in both places where a seed must reach. */
    private static final String PROGRAM = """
            data { real d; }
            transformed data { real centre = normal_rng(0, 1); }
            parameters { real x; real<lower=0> s; }
            model { x ~ normal(centre, 2); s ~ gamma(40, 40); d ~ normal(x, s); }
            generated quantities { array[2] real y = normal_rng({x, 2 * x}, s); }
            """;

    private static final long SEED = 5;
    private static final Model MODEL =
            Stan.source(PROGRAM).data("d", 1.5).seed(SEED).compile();
    private static final io.zhat.api.Zhat API = io.zhat.api.Zhat.onThreads(3).withSeed(SEED);

    @TempDir
    Path folder;

    /** Runs the words on Spark and on threads, and returns the result on which they agree. Its folder is {@code threads}. */
    private JsonNode onBothMasters(String command, Object... flags) throws IOException {
        List<Object> words = List.of(
                command,
                Files.writeString(folder.resolve("m.stan"), PROGRAM),
                "--data",
                "d=1.5",
                "--seed",
                SEED,
                "--no-report",
                List.of(flags));
        JsonNode onSpark = Zhat.result(words, "--master", "local[2]", "--out", folder.resolve("spark"));
        JsonNode onThreads = Zhat.result(words, "--master", "threads", "--out", folder.resolve("threads"));
        Runs.assertSame(onThreads, onSpark);
        assertThat(onSpark.at("/versions/spark").isTextual()).isTrue();
        assertThat(onThreads.at("/versions/spark").isNull()).isTrue();
        return onThreads;
    }

    private void assertSame(Fit fit, JsonNode result) throws IOException {
        Location written = Location.local(folder.resolve("summaries.json"));
        Json.write(SummaryJson.write(fit.summaries()), written);
        assertThat(Json.read(written, JsonNode.class)).isEqualTo(result.path("variables"));
        assertThat(Json.tree(fit.warnings())).isEqualTo(result.path("warnings"));
        assertThat(fit.method()).isEqualTo(result.path("method").asText());
        assertThat(fit.evaluations())
                .isEqualTo(result.at("/work/gradients").asLong()
                        + result.at("/work/densities").asLong());
        for (String run : List.of("spark", "threads")) {
            StoredDraws stored = RunFolder.open(Location.local(folder.resolve(run)))
                    .table(Store.Table.DRAWS)
                    .orElseThrow();
            for (int column = 0; column < stored.layout().width(); column++) {
                assertThat(fit.draws(stored.layout().columnName(column)))
                        .isNotEmpty()
                        .isEqualTo(Samples.joined(stored.columns(column, column + 1)[0]));
            }
        }
    }

    private static void assertSame(Estimate logZ, JsonNode evidence) {
        assertThat(logZ)
                .isEqualTo(new Estimate(
                        evidence.path("log_z").asDouble(), evidence.path("se").asDouble()));
    }

    static Stream<String> samplers() {
        return Goal.SAMPLE.methods().keySet().stream().filter(method -> !method.equals(Specification.AUTO));
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void sample(String method) throws IOException {
        JsonNode result = onBothMasters("sample", "--method", method, "--chains", 3, "--draws", 200);
        assertSame(API.sample(MODEL, Sampling.method(method).chains(3).draws(200)), result);
        assertThat(Zhat.result("export", folder.resolve("threads")).path("files"))
                .isNotEmpty();
        Method.named(method)
                .ifPresent(kernel -> assertThat(folder.resolve("threads/chain-3.csv"))
                        .content()
                        .contains("zhat_method = " + kernel.label()));
    }

    @Test
    void everySettingOfChains() throws IOException {
        Path init = Files.writeString(folder.resolve("init.json"), "{\"x\": 0.25, \"lp__\": -3}");
        JsonNode result = onBothMasters(
                "sample",
                List.of(
                        "--method hmc --draws 50 --warmup 60 --thin 2 --adapt-delta 0.9 --max-depth 6 --metric dense_e --steps 5 --save-warmup --keep y,s --moments-only --init 0"
                                .split(" ", -1)),
                "--init",
                init);
        Fit fit = API.sample(
                MODEL,
                Sampling.hmc()
                        .draws(50)
                        .warmup(60)
                        .thin(2)
                        .adaptDelta(0.9)
                        .maxDepth(6)
                        .metric("dense")
                        .steps(5)
                        .saveWarmup()
                        .keep("y", "s")
                        .momentsOnly()
                        .inits(List.of(Map.of(), Map.of("x", new double[] {0.25}))));
        assertSame(fit, result);
        StoredDraws warmup = RunFolder.open(Location.local(folder.resolve("spark")))
                .table(Store.Table.WARMUP)
                .orElseThrow();
        int s = warmup.layout().columnOf("s");
        assertThat(fit.warmupDraws("s")).hasSize(4 * 30).isEqualTo(Samples.joined(warmup.columns(s, s + 1)[0]));
    }

    @Test
    void resampling() throws IOException {
        assertSame(
                API.sample(MODEL, Sampling.importance().resample(300)),
                onBothMasters("sample", "--method", "importance", "--resample", 300));
    }

    static Stream<String> estimators() {
        return Goal.EVIDENCE.methods().entrySet().stream()
                .filter(method -> method.getValue() == Family.EVIDENCE)
                .map(Map.Entry::getKey);
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void evidence(String method) throws IOException {
        JsonNode result = onBothMasters("evidence", "--method", method, "--target-se", 0.1);
        Evidence evidence = API.evidence(MODEL, Evidence.Method.valueOf(method.toUpperCase(Locale.ROOT)), 0.1);
        assertSame(evidence.logZ(), result.path("evidence"));
        assertSame(evidence.fit().orElseThrow(), result);
    }

    @Test
    void repeats() throws IOException {
        JsonNode result = onBothMasters("evidence", "--repeat", 2, "--target-se", 0.1, "--max-evaluations", 500_000);
        Evidence evidence = API.evidence(
                MODEL, Estimation.automatic().repeat(2).targetSe(0.1).maxEvaluations(500_000));
        assertSame(evidence.logZ(), result.path("evidence"));
        assertSame(evidence.repeats().get(1), result.at("/repeats/1"));
    }

    @Test
    void laplace() throws IOException {
        JsonNode result = onBothMasters("laplace", "--init", 0);
        Laplace laplace = API.laplace(MODEL, List.of(Map.of()));
        assertSame(laplace.logZ(), result.path("evidence"));
        assertThat(laplace.mode("s"))
                .isEqualTo(Runs.variable(result, "s").path("mode").asDouble());
        assertThat(laplace.covariance("x", "s"))
                .isEqualTo(result.at("/covariance/0/1").asDouble());
    }

    @Test
    void pathfinder() throws IOException {
        JsonNode result = onBothMasters("pathfinder", "--paths", 3, "--draws", 200, "--init", 0);
        assertSame(API.pathfinder(MODEL, 3, 200, List.of(Map.of())), result);
    }

    @Test
    void startsMetricAndCsvFilesOfAnEarlierRun() throws IOException {
        String first = folder.resolve("first").toString();
        API.withOutput(Output.to(first).withoutReport().withStanCsv())
                .sample(MODEL, Sampling.nuts().chains(2).draws(50));
        assertSame(
                API.sample(MODEL, Sampling.automatic().draws(50).initFrom(first).metricFrom(first)),
                onBothMasters("sample", "--draws", 50, "--init", first, "--metric", first));
        List<String> files = List.of(first + "/chain-1.csv", first + "/chain-2.csv");
        assertSame(API.predictFromStanCsv(MODEL, files), onBothMasters("predict", "--overwrite", "--from", files));
    }

    @Test
    void predictionFromThePrior() throws IOException {
        assertSame(
                API.predictFromPrior(MODEL, 500, List.of("y")),
                onBothMasters("predict", "--prior", "--draws", 500, "--keep", "y"));
    }

    /** The command line reads folders that the API wrote. */
    @Test
    void predictionFromARunAndFromSeveral() throws IOException {
        List<Model> models = List.of(MODEL, MODEL);
        List<Fit> fits = Stream.of(1, 2)
                .map(seed -> API.withSeed(seed)
                        .withOutput(Output.to(folder.resolve("from" + seed).toString())
                                .withoutReport())
                        .evidence(MODEL, Estimation.automatic().targetSe(0.1))
                        .fit()
                        .orElseThrow())
                .toList();
        JsonNode one = onBothMasters("predict", "--from", folder.resolve("from1"));
        ((ObjectNode) one)
                .withArrayProperty("warnings")
                .removeIf(warning -> warning.path("code").asText().equals("new_data"));
        assertSame(API.predict(MODEL, fits.get(0)), one);
        JsonNode both = onBothMasters(
                "predict",
                "--from",
                folder.resolve("from1"),
                "--from",
                folder.resolve("from2"),
                "--prior-probabilities",
                "1,3",
                "--overwrite");
        ((ObjectNode) both)
                .withArrayProperty("warnings")
                .removeIf(warning -> warning.path("code").asText().equals("new_data"));
        assertSame(API.predict(models, fits, List.of(1.0, 3.0), List.of()), both);
    }
}
