package io.zhat.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.cli.External;
import io.zhat.cli.Zhat;
import io.zhat.store.Json;
import io.zhat.summary.SummaryJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands and snippets of docs/results.md, and holds what R, DuckDB and Spark SQL find against our own numbers. */
class HandOverIT {
    private static final String RUN = "runs/schools";
    private static final Offset<Double> ROUNDING = within(1e-9);

    @TempDir
    static Path folder;

    private static JsonNode result;

    @BeforeAll
    static void runTheManualsCommands() throws IOException {
        for (String command : snippets("sh")) {
            List<String> words = Stream.of(command.strip().split(" "))
                    .skip(1)
                    .map(word -> word.startsWith("examples/")
                            ? Zhat.ROOT.resolve(word).toString()
                            : inFolder(word))
                    .toList();
            JsonNode done = Zhat.result(words);
            result = words.get(0).equals("sample") ? done : result;
        }
    }

    private static List<String> snippets(String language) throws IOException {
        String manual = Files.readString(Zhat.ROOT.resolve("docs/results.md"));
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(manual)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static String inFolder(String text) {
        return text.replace(RUN, folder.resolve(RUN).toString());
    }

    /** Runs the manual's R code on a run, then {@code more}, and returns the value of its last expression. Warnings on reading fail. */
    private static JsonNode inR(String run, String more) throws Exception {
        String manual = String.join("", snippets("r")).replace(RUN, run);
        Files.writeString(
                folder.resolve("check.R"),
                "invisible(loadNamespace('rstan'))\noptions(warn = 2)\n"
                        + manual.replaceFirst("\n", "\noptions(warn = 0)\n")
                        + "cat(jsonlite::toJSON({" + more + "}, digits = I(15), auto_unbox = TRUE))\n");
        return new ObjectMapper().readTree(External.run(folder, "Rscript", "check.R"));
    }

    private static double mean(String name) {
        return SummaryJson.read(result.path("variables")).stream()
                .filter(s -> s.name().equals(name))
                .findFirst()
                .orElseThrow()
                .mean();
    }

    private static void assertSameSummaries(JsonNode ours, JsonNode posterior) {
        Map<String, JsonNode> theirs = new HashMap<>();
        posterior.forEach(row -> theirs.put(row.path("variable").asText(), row));
        assertThat(theirs).hasSize(ours.size() + 1).containsKey("lp__");
        for (JsonNode variable : ours) {
            JsonNode row = theirs.get(variable.path("name").asText());
            for (String field :
                    List.of("mean", "sd", "mcse_mean", "q5", "q50", "q95", "rhat", "ess_bulk", "ess_tail")) {
                double expected = Json.number(row, field.replace("q50", "median"));
                assertThat(Json.number(variable, field))
                        .as("%s of %s", field, variable)
                        .isCloseTo(expected, within(1e-6));
            }
        }
    }

    @Test
    void posteriorGivesOurSummaries() throws Exception {
        assertSameSummaries(result.path("variables"), inR(RUN, "as.data.frame(lapply(summary, as.vector))"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"nuts", "hmc", "mh"})
    void rstanReadsMatricesThinningAndSavedWarmup(String method) throws Exception {
        Path model = Files.writeString(folder.resolve("shapes.stan"), """
                parameters { matrix[2, 3] m; }
                model { for (i in 1:2) for (j in 1:3) m[i, j] ~ normal(10 * i + j, 1); }
                generated quantities {
                  array[2] matrix[2, 3] a = {m, 2 * m};
                  int count = poisson_rng(3);
                  vector[2] log_lik = [-0.01 * square(m[1, 1] - 11), -0.01 * square(m[1, 2] - 12)]';
                }
                """);
        JsonNode ours = Zhat.result(
                "sample",
                model,
                "--method",
                method,
                "--seed",
                2,
                "--draws",
                301,
                "--thin",
                3,
                "--save-warmup",
                "--stan-csv",
                "--out",
                folder.resolve(method));
        assertSameSummaries(ours.path("variables"), inR(method, "as.data.frame(lapply(summary, as.vector))"));
        List<Path> files = IntStream.rangeClosed(1, 4)
                .mapToObj(chain -> folder.resolve(method + "/chain-" + chain + ".csv"))
                .toList();
        assertThat(Zhat.result("summary", files).path("variables")).isEqualTo(ours.path("variables"));
    }

    @Test
    void rsLooGivesOurCrossValidation() throws Exception {
        String apart = Files.readString(Zhat.ROOT.resolve("examples/eight-schools/model.stan"))
                .replace("tau ~ cauchy(0, 5)", "tau ~ normal(30, 1)");
        Path model = Files.writeString(folder.resolve("apart.stan"), apart);
        Zhat.result(
                "sample",
                model,
                Zhat.eightSchools().subList(1, 3),
                "--seed",
                3,
                "--stan-csv",
                "--out",
                folder.resolve("apart"));
        JsonNode ours =
                Zhat.result("loo", folder.resolve("apart"), folder.resolve(RUN)).path("runs");
        JsonNode theirs = inR(RUN, """
                other <- as.array(rstan::read_stan_csv(Sys.glob("apart/chain-*.csv")), pars = "log_lik")
                both <- list(cross_validation, loo::loo(other, r_eff = loo::relative_eff(exp(other))))
                table <- loo::loo_compare(both)
                lapply(1:2, function(i) list(
                  totals = as.list(table[i, ]),
                  pointwise = list(elpd_loo = both[[i]]$pointwise[, "elpd_loo"], p_loo = both[[i]]$pointwise[, "p_loo"],
                                   pareto_k = both[[i]]$diagnostics$pareto_k)))
                """);
        for (int run = 0; run < 2; run++) {
            JsonNode own = ours.get(run);
            for (String field : List.of(
                    "elpd_loo", "se_elpd_loo", "p_loo", "se_p_loo", "looic", "se_looic", "elpd_diff", "se_diff")) {
                assertThat(own.get(field).asDouble())
                        .as(field)
                        .isCloseTo(theirs.get(run).get("totals").get(field).asDouble(), within(1e-6));
            }
            for (String field : List.of("elpd_loo", "p_loo", "pareto_k")) {
                for (int school = 0; school < 8; school++) {
                    String place = "/pointwise/" + field + "/" + school;
                    assertThat(own.requiredAt(place).asDouble())
                            .as(place)
                            .isCloseTo(theirs.get(run).requiredAt(place).asDouble(), within(1e-6));
                }
            }
        }
    }

    @Test
    void duckDbReadsTheParquetAndTheCsv() throws Exception {
        String query = snippets("python").get(0).split("\"\"\"", -1)[1];
        String ofCsv = "SELECT avg(mu), avg(\"theta[1]\") FROM '" + RUN + "/draws.csv'";
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            statement.execute("SET autoinstall_known_extensions = false");
            for (String sql : List.of(query, ofCsv)) {
                try (ResultSet row = statement.executeQuery(inFolder(sql))) {
                    assertThat(row.next()).isTrue();
                    assertThat(row.getDouble(1)).isCloseTo(mean("mu"), ROUNDING);
                    assertThat(row.getDouble(2)).isCloseTo(mean("theta[1]"), ROUNDING);
                }
            }
        }
    }

    @Test
    void sparkSqlReadsTheParquet() throws IOException {
        try (SparkSession spark = SparkSession.builder()
                .master("local[1]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
                .getOrCreate()) {
            Row row = spark.sql(inFolder(snippets("sql").get(0))).first();
            assertThat(row.getDouble(0)).isCloseTo(mean("mu"), ROUNDING);
            assertThat(row.getDouble(1)).isCloseTo(mean("theta[1]"), ROUNDING);
        }
    }
}
