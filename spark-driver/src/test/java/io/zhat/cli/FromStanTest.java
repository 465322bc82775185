package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.api.Fit;
import io.zhat.api.Sampling;
import io.zhat.draws.StoredDraws;
import io.zhat.folder.RunFolder;
import io.zhat.model.Model;
import io.zhat.run.Store;
import io.zhat.stan.api.Stan;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What CmdStan's users look for: Pathfinder, fixed parameters, warm starts, and predictions from its files. */
class FromStanTest {
    /** The posterior mean of x is 2.8 and that of s is 2. */
    private static final String PROGRAM = """
            parameters { real x; real<lower=0> s; vector[2] v; }
            model { x ~ normal(0, 2); 3.5 ~ normal(x, 1); s ~ gamma(80, 40); v[1] ~ normal(0, 10); v[2] ~ normal(v[1], 0.1); }
            generated quantities { real y = normal_rng(x, s); }""";

    private static final Model MODEL = Stan.source(PROGRAM).compile();
    private static final io.zhat.api.Zhat API = io.zhat.api.Zhat.onThreads(1).withSeed(1);

    @TempDir
    Path folder;

    private List<Object> words(String command, String program, String out, Object... flags) throws IOException {
        return List.of(
                command,
                Files.writeString(folder.resolve(out + ".stan"), program),
                "--seed",
                1,
                "--master",
                "threads[1]",
                "--no-report",
                "--out",
                folder.resolve(out),
                List.of(flags));
    }

    private JsonNode run(String command, String out, Object... flags) throws IOException {
        return Zhat.result(words(command, PROGRAM, out, flags));
    }

    private static double mean(JsonNode result, String name) {
        return Results.variable(result, name).path("mean").asDouble();
    }

    private double[][] column(String run, String name) {
        StoredDraws draws = RunFolder.open(Location.local(folder.resolve(run)))
                .table(Store.Table.DRAWS)
                .orElseThrow();
        int column = draws.layout().columnOf(name);
        return draws.columns(column, column + 1)[0];
    }

    @Test
    void pathfinderIsRightOnAPosteriorThatIsNearNormal() throws IOException {
        JsonNode result = run("pathfinder", "rough");
        Results.assertMean(result, "x", 2.8);
        Results.assertMean(result, "s", 2);
        Results.assertMean(result, "v[2]", 0);
        assertThat(result.at("/sampler/pareto_k").isNumber()).isTrue();
        assertThat(API.pathfinder(MODEL).mean("y").value()).isEqualTo(mean(result, "y"));
    }

    @Test
    void pathfinderWeighsModesAndDistrustsAFunnel() throws IOException {
        String modes =
                "parameters { real x; } model { target += log_mix(0.2, normal_lpdf(x | -3, 0.3), normal_lpdf(x | 3, 0.3)); }";
        Results.assertMean(Zhat.result(words("pathfinder", modes, "modes", "--paths", 10)), "x", 1.8);
        String funnel = "parameters { real v; vector[9] x; } model { v ~ normal(0, 3); x ~ normal(0, exp(v / 2)); }";
        JsonNode result = Zhat.result(words("pathfinder", funnel, "funnel"));
        assertThat(result.path("reliable").asBoolean()).isFalse();
        assertThat(Results.codes(result)).contains("pareto_k");
    }

    @Test
    void fixedParamDrawsOnlyTheGeneratedQuantities() throws IOException {
        Path init = Files.writeString(folder.resolve("init.json"), "{\"x\": 7, \"s\": 0.5, \"v\": [0, 0]}");
        JsonNode result = run("sample", "fixed", "--method", "fixed_param", "--init", init);
        Results.assertMean(result, "y", 7);
        assertThat(Results.variable(result, "x").path("sd").asDouble()).isZero();
        assertThat(Zhat.result("summary", folder.resolve("fixed"))
                        .path("reliable")
                        .asBoolean())
                .isTrue();
        Fit unset = API.sample(MODEL, Sampling.fixedParam().init("x", 7));
        assertThat(unset.isReliable()).isFalse();
        assertThat(unset.warnings().get(0).message()).contains("holds s, v at a random");
    }

    @Test
    void chainsStartAtTheLastDrawsOfARunOrAtItsMode() throws IOException {
        run("sample", "first", "--draws", 50);
        run("sample", "next", "--method", "fixed_param", "--draws", 1, "--init", folder.resolve("first"));
        for (int chain = 0; chain < 4; chain++) {
            assertThat(column("next", "v[2]")[chain][0]).isEqualTo(column("first", "v[2]")[chain][49]);
        }
        run("laplace", "mode");
        assertThat(API.sample(
                                MODEL,
                                Sampling.fixedParam()
                                        .draws(1)
                                        .initFrom(folder.resolve("mode").toString()))
                        .mean("x")
                        .value())
                .isCloseTo(2.8, within(1e-6));
        double[] starts = API.sample(MODEL, Sampling.fixedParam().draws(1).initFrom(API.pathfinder(MODEL)))
                .draws("s");
        assertThat(Arrays.stream(starts).distinct().filter(s -> Math.abs(s - 2) < 4 * Math.sqrt(80) / 40))
                .hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--draws=100", "--metric=dense --warmup=200", "--method=hmc"})
    void theMetricAndTheStepOfARunAreKeptWithoutItsFolder(String flags) throws IOException {
        Path first = folder.resolve("first");
        run("sample", "first", "--chains", 1, "--stan-csv", List.of(flags.split(" ", -1)));
        List<String> adaptation = adaptation(first.resolve("chain-1.csv"));
        Fit fit = API.sample(
                MODEL,
                Sampling.automatic()
                        .initFrom(first.toString())
                        .metricFrom(first.toString())
                        .warmup(0));
        run("sample", "next", "--init", first, "--metric", first, "--warmup", 0, "--draws", 10, "--stan-csv");
        Location.local(first).delete();

        Zhat resumed = Zhat.run("resume", folder.resolve("next"), "--draws", 1000, "--master", "threads[1]", "--json");
        assertThat(resumed.err()).contains("held the earlier draws, and are deleted");
        Results.assertMean(resumed.json(), "x", 2.8);
        Results.assertMean(resumed.json(), "v[2]", 0);
        assertThat(adaptation(folder.resolve("next/chain-3.csv"))).isEqualTo(adaptation);
        assertThat(fit.mean("y").value()).isEqualTo(mean(resumed.json(), "y"));
    }

    private static List<String> adaptation(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        int start = lines.indexOf("# Adaptation terminated");
        return lines.subList(start, start + 4);
    }

    @Test
    void aMetricThatCannotServeIsRefused() throws IOException {
        Path first = folder.resolve("first");
        run("sample", "first", "--draws", 10);
        run("sample", "walk", "--draws", 10, "--method", "mh");
        assertThat(Zhat.refusal(
                        words("sample", "parameters { real x; } model { x ~ normal(0, 1); }", "a", "--metric", first)))
                .contains("is for 4 unconstrained parameters, and this model has 1");
        assertThat(Zhat.refusal(words("sample", PROGRAM, "a", "--metric", first, "--step-size", 1)))
                .contains("step-size cannot be set");
        assertThat(Zhat.refusal(words("sample", PROGRAM, "a", "--metric", first, "--method", "mh")))
                .contains("is for nuts, not for mh");
        assertThat(Zhat.refusal(words("sample", PROGRAM, "a", "--metric", folder.resolve("walk"))))
                .contains("has no metric");
    }

    @Test
    void predictionsAreMadeFromCmdStansRoundedDraws() throws IOException {
        String program = """
                data { int N; vector[N] y; real at; }
                parameters { simplex[3] p; matrix[2, 2] m; vector[0] none; }
                model { y ~ normal(p[1], 1); }
                generated quantities { real g = at * p[1] + m[1, 2]; }""";
        String header = "# method = sample\nlp__,p.1,p.2,p.3,m.1.1,m.2.1,m.1.2,m.2.2\n";
        Path one = Files.writeString(folder.resolve("1.csv"), header + "0,0.333333,0.333333,0.333333,1,2,30,4\n");
        Path two = Files.writeString(folder.resolve("2.csv"), header + "0,0.666667,0.166667,0.166667,1,2,50,4\n");
        JsonNode result = Zhat.result(words("predict", program, "new", "--data", "at=3", "--from", one, two));
        assertThat(mean(result, "g")).isCloseTo(41.5, within(1e-5));
        Fit fit = API.predictFromStanCsv(
                Stan.source(program).data("at", 3).compileToPredict("g"), List.of(one.toString(), two.toString()));
        assertThat(fit.mean("g").value()).isEqualTo(mean(result, "g"));

        Files.writeString(two, header + "0,0.666,0.166,0.166,1,2,50,4\n");
        assertThat(Zhat.refusal(words("predict", program, "bad", "--data", "at=3", "--from", one, "--from", two)))
                .contains("sum");
    }

    /** cmdstanpy reads these lines in this order, and it or cmdstanr fails without each of these settings. */
    @ParameterizedTest
    @ValueSource(strings = {"nuts", "mh", "slice", "gibbs", "fixed_param", "importance"})
    void everyExportHasWhatStansInterfacesRead(String method) throws IOException {
        run("sample", "run", "--method", method, "--draws", 20, "--stan-csv");
        assertThat(folder.resolve("run/chain-1.csv"))
                .content()
                .containsPattern("# +max_depth = 10\n")
                .containsPattern("num_warmup = [1-9]")
                .containsPattern("algorithm = (hmc|Metropolis)")
                .containsPattern(
                        "(?s)(metric = unit_e.*\nlp__[^\n]*\n# Adaptation terminated\n# Step size = [\\d.e-]+\n[^#])"
                                + "|(metric = diag_e.*\nlp__[^\n]*\n# Adaptation terminated\n# Step size = [\\d.e-]+\n# Diagonal[^\n]*\n# \\d)");
    }

    @Test
    void checkIsAsStrictAsStanButOnlyWarnsOfWhatRunningShows() throws IOException {
        Path model = folder.resolve("m.stan");
        Files.writeString(model, "transformed data { reject(\"never\"); }");
        assertThat(Results.codes(Zhat.result("check", model))).containsExactly("cannot_run");
        Files.writeString(model, "data { real d; } transformed data { reject(\"never\"); }");
        assertThat(Zhat.refusal("check", model, "--data", "d=1")).contains("never");
        Files.writeString(model, "data { real var; }");
        assertThat(Zhat.refusal("check", model)).contains("var");
        assertThat(Zhat.refusal("check", model, "--data", "var=1")).contains("var");
    }
}
