package io.zhat.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.cli.External;
import io.zhat.cli.Zhat;
import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import io.zhat.summary.MadeRun;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens reports in headless Chromium, which can reach no host. Set the property {@code chromium} to name another binary. */
class ReportIT {
    private static final int WIDE = 1280;
    private static final int NARROW = 500;
    private static final String MARKUP = "<img src=x onerror=alert(1)><marquee>";

    @TempDir
    Path folder;

    /** Returns what probe.js saw, once it is seen that the page drew cleanly. */
    private JsonNode open(Path report, int width) throws Exception {
        assertThat(Files.size(report)).isLessThan(10_000_000);
        String probe;
        try (InputStream in = ReportIT.class.getResourceAsStream("probe.js")) {
            probe = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
        Path page = Files.writeString(
                folder.resolve("probed.html"),
                Files.readString(report)
                        .replaceFirst("</head>", Matcher.quoteReplacement("<script>{" + probe + "}</script></head>")));
        String dom = External.run(
                folder,
                System.getProperty("chromium", "chromium"),
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=" + width + ",900",
                "--dump-dom",
                page.toUri());
        Matcher found = Pattern.compile("<body[^>]*>SEEN (\\S+) END").matcher(dom);
        assertThat(found.find()).as("the probe finished").isTrue();
        JsonNode seen = new ObjectMapper().readTree(URLDecoder.decode(found.group(1), StandardCharsets.UTF_8));
        assertThat(seen.get("errors")).isEmpty();
        assertThat(seen.get("ready").asBoolean()).isTrue();
        assertThat(seen.get("broken")).isEmpty();
        for (String field : List.of("overflow", "requests", "foreign")) {
            assertThat(seen.get(field).asInt()).as(field).isZero();
        }
        return seen;
    }

    private JsonNode openMade(DrawsLayout layout, int chains, int draws, MadeRun.Values values) throws Exception {
        MadeRun.of(folder.resolve("run"), layout, chains, draws, values);
        return open(
                Path.of(Zhat.result("report", folder.resolve("run"))
                        .get("report")
                        .asText()),
                WIDE);
    }

    private JsonNode openRun(String name, Object... words) throws Exception {
        Zhat.result(List.of(words), "--seed", 1, "--out", folder.resolve(name));
        return open(folder.resolve(name).resolve("report.html"), WIDE);
    }

    @Test
    void aSampleShowsItsVerdictFirstAndSortsAndFilters() throws Exception {
        for (JsonNode seen : List.of(
                openRun("run", "sample", Zhat.eightSchools()), open(folder.resolve("run/report.html"), NARROW))) {
            assertThat(seen.get("first").asText()).startsWith("These results can be used");
            assertThat(seen.get("figures").toString())
                    .contains(
                            "Trace",
                            "Histogram",
                            "Ranks",
                            "Autocorrelation",
                            "Running mean",
                            "Pairs",
                            "Energy",
                            "Intervals",
                            "Pareto k-hat");
            assertThat(seen.get("widest").asText()).startsWith("theta[");
            assertThat(seen.get("filtered"))
                    .extracting(JsonNode::asText)
                    .containsExactly("theta[3]", "eta[3]", "log_lik[3]");
            assertThat(seen.get("clicked").asText()).isEqualTo("theta[3]");
            assertThat(seen.get("text").asText()).contains("--seed 1", "mu ~ normal(0, 5);", "spark 4");
        }
    }

    @Test
    void aModelsTextAndItsNameStayText() throws Exception {
        Path model = Files.writeString(
                folder.resolve(MARKUP + ".stan"),
                "// </script>" + MARKUP + "<!--\nparameters { real x; } model { x ~ normal(0, 1); }");
        assertThat(openRun("run", "sample", model).get("text").asText())
                .contains(MARKUP + ".stan", "// </script>" + MARKUP + "<!--");
    }

    @Test
    void labelsStayTextBesideThePredictiveChecks() throws Exception {
        Path model = Files.writeString(folder.resolve("m.stan"), """
                data { int N; int J; array[N] int<lower=1, upper=J> g; vector[N] y; }
                parameters { vector[J] u; }
                model { u ~ normal(0, 5); y ~ normal(u[g], 1); }
                generated quantities { array[N] real y_rep = normal_rng(u[g], 1); }""");
        Path data = Files.writeString(folder.resolve("d.csv"), "g,y\n" + MARKUP + ",1\nEly,2\nEly,3\n");
        JsonNode seen = openRun("run", "sample", model, "--data", data, "--master", "threads");
        assertThat(seen.get("text").asText()).contains("u[" + MARKUP + "]", "u[Ely]", "leapfrogs per draw");
        assertThat(seen.get("figures").toString()).contains("Data and replicates", "Replicated maximum");
    }

    @Test
    void evidenceAndComparisonsHaveTheirPlots() throws Exception {
        JsonNode annealed = openRun("a", "evidence", Zhat.eightSchools(), "--method", "smc", "--target-se", 0.1);
        assertThat(annealed.get("figures").toString())
                .contains("as work grew", "Replicates", "Annealing schedule", "Histogram");
        JsonNode weighted = openRun("b", "evidence", Zhat.eightSchools(), "--method", "importance");
        assertThat(weighted.get("figures").toString()).contains("The weights' tail");
        assertThat(openRun("c", "evidence", Zhat.eightSchools(), "--repeat", 3)
                        .get("figures")
                        .toString())
                .contains("Repeats");
        Zhat.result("compare", folder.resolve("a"), folder.resolve("b"), "--report", folder.resolve("compare.html"));
        assertThat(open(folder.resolve("compare.html"), NARROW).get("figures").toString())
                .contains("Model probabilities");
    }

    @Test
    void predictionsAndLaplaceHaveTheirParts() throws Exception {
        assertThat(openRun("prior", "predict", Zhat.eightSchools(), "--prior")
                        .get("text")
                        .asText())
                .contains("Predictions", "90% intervals");
        Path normal = Files.writeString(
                folder.resolve("normal.stan"), "parameters { vector[3] x; } model { x ~ normal(1, 2); }");
        assertThat(openRun("mode", "laplace", normal).get("text").asText()).contains("variablemodesd");
    }

    @ParameterizedTest
    @CsvSource({"4, 200", "1, 1", "100, 1", "3, 2"})
    void oddValuesAndDivergencesAreDrawn(int chains, int draws) throws Exception {
        List<DoubleUnaryOperator> columns = List.of(
                x -> x > 1.5 ? 1 : 0,
                x -> x,
                x -> 1e9 + 1e-3 * x,
                x -> 1e-200 * x,
                x -> Math.pow(x, -3),
                x -> x > 0 ? 1 : 0,
                x -> Math.rint(100 * x),
                x -> 2,
                x -> Double.NaN,
                Math::log,
                x -> Math.exp(400 * x));
        DrawsLayout layout = new DrawsLayout(
                List.of("divergent__", "energy__"), List.of(Variable.parameter("x", columns.size() - 2)));
        JsonNode seen = openMade(
                layout,
                chains,
                draws,
                (chain, draw, column) -> columns.get(column).applyAsDouble(MadeRun.normal(chain, draw, column)));
        assertThat(seen.get("first").asText())
                .startsWith("Do not use these results")
                .contains("not_finite");
        assertThat(seen.get("text").asText().contains("divergent draws marked")).isEqualTo(chains * draws >= 100);
    }

    @Test
    void twentyThousandVariablesFitAndThePageSaysWhatItLeftOut() throws Exception {
        JsonNode seen = openMade(
                new DrawsLayout(List.of(), List.of(Variable.parameter("effect", 20_000))), 8, 250, MadeRun::normal);
        assertThat(seen.get("text").asText())
                .contains("12,000 of the 20,000 variables", "500 of the 20,000 variables have plots");
    }

    @Test
    void tenMillionDrawsFitAndThePageSaysWhatItLeftOut() throws Exception {
        JsonNode seen = openMade(
                new DrawsLayout(List.of(), List.of(Variable.parameter("x", 2))), 10, 1_000_000, MadeRun::normal);
        assertThat(seen.get("text").asText())
                .contains("The first 8 of 10 chains", "One draw in 4,000", "4,000 of 10,000,000 draws");
    }
}
