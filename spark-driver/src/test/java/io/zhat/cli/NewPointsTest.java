package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.model.Variable;
import io.zhat.stan.api.Stan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model of groups that the data name by text, and predictions from it at new points. */
class NewPointsTest {
    private static final String PROGRAM = """
            data { int N; int J; array[N] int<lower=1, upper=J> town; vector[N] temp; vector[N] sales; real bonus; }
            transformed data { real spread = sd(sales); }
            parameters { vector[J] u; }
            model { u ~ normal(0, 10); sales ~ normal(u[town] + temp, 1); }
            generated quantities {
              vector[N] log_lik;
              vector[N] sales_rep;
              real twice = 2 * spread;
              for (n in 1:N) {
                real centre = u[town[n]] + temp[n];
                log_lik[n] = normal_lpdf(sales[n] | centre, 1);
                sales_rep[n] = normal_rng(centre + bonus, 1);
              }
            }""";

    private static final String HOSTILE = "=</script><b>$1";

    @TempDir
    static Path folder;

    private static Path model;
    private static Zhat sampled;

    @BeforeAll
    static void sample() throws IOException {
        model = Files.writeString(folder.resolve("towns.stan"), PROGRAM);
        Path data = Files.writeString(
                folder.resolve("sales.csv"),
                "town,temp,sales\nWick Bay,1,9\nAlder,2,4\n" + HOSTILE + ",3,3\nAlder,4,7\n");
        sampled = Zhat.run(
                "sample",
                model,
                "--data",
                data,
                "--data",
                "bonus=0",
                "--seed",
                1,
                "--master",
                "threads",
                "--out",
                folder.resolve("fit"));
    }

    private static List<Object> predict(String table, Object... flags) throws IOException {
        return List.of(
                "predict",
                model,
                "--from",
                folder.resolve("fit"),
                "--data",
                Files.writeString(folder.resolve("new.csv"), table),
                "--seed",
                2,
                "--master",
                "threads",
                "--no-report",
                "--overwrite",
                "--out",
                folder.resolve("new"),
                List.of(flags));
    }

    @Test
    void theTableAndTheReportShowLabelsAndTheResultListsThem() throws IOException {
        assertThat(sampled.out()).contains("u[Alder]", "u[Wick Bay]", "u[" + HOSTILE + "]", "log_lik[1]");
        assertThat(sampled.err()).contains("The labels of town are numbered: 1 \"" + HOSTILE + "\", 2 \"Alder\"");
        assertThat(folder.resolve("fit/report.html"))
                .content()
                .contains("u[Wick Bay]")
                .doesNotContain(HOSTILE);
        JsonNode summary = Zhat.result("summary", folder.resolve("fit"), "--variables", "u[Wick Bay],u[2]");
        assertThat(summary.path("variables").findValuesAsText("name")).containsExactly("u[2]", "u[3]");
        assertThat(summary.at("/labels/town/2").asText()).isEqualTo("Wick Bay");
    }

    @Test
    void anOutcomeThatTheWantedQuantitiesDoNotUseIsNotNeeded() throws IOException {
        String table = "town,temp,bonus\nWick Bay,10,100\n";
        assertThat(Zhat.refusal(predict(table)))
                .contains(
                        "the new data change N, so sales cannot be taken from the data of",
                        "needed for log_lik, twice",
                        "--keep sales_rep");
        // One reading of 8 with unit noise, under a prior with variance 100.
        Results.assertMean(Zhat.result(predict(table, "--keep", "sales_rep")), "sales_rep[1]", 110 + 8 / 1.01);
    }

    @Test
    void aNewLabelOrAFileThatFillsNothingIsRefused() throws IOException {
        assertThat(Zhat.refusal(predict("town,temp\nElm,10\n", "--keep", "sales_rep")))
                .contains("\"Elm\", which is not among the labels");
        assertThat(Zhat.refusal(predict("tmp\n10\n20\n")))
                .contains("fills none of the model's data", "did you mean temp?");
    }

    @Test
    void aJavaProgramCanLeaveTheOutcomeOutToo() {
        Stan points = Stan.source(PROGRAM)
                .data("J", 3)
                .data("town", new int[] {3})
                .data("temp", new double[] {10})
                .data("bonus", 0);
        assertThat(points.compileToPredict("sales_rep").variables())
                .extracting(Variable::name)
                .containsExactly("u", "sales_rep");
        assertThatThrownBy(() -> points.compileToPredict("log_lik")).hasMessageContaining("It is needed for log_lik");
    }
}
