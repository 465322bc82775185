package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tuples and complex numbers from the starting values to the exported files. */
class TupleOutputTest {
    private static final String MODEL = """
        parameters { array[2] tuple(real, vector[2]) t; complex_vector[2] z; }
        model {
          for (i in 1:2) { t[i].1 ~ normal(10 * i, 1); t[i].2 ~ normal(10 * i + [1, 2], 1); }
          get_real(z) ~ normal([1, 3], 1);
          get_imag(z) ~ normal([2, 4], 1);
        }
        generated quantities { tuple(int, complex_matrix[2, 2]) g = (7, [[1, 3i], [2, 4i]]); }
        """;
    private static final List<String> ELEMENTS = List.of(
            "t[1].1",
            "t[2].1",
            "t[1].2[1]",
            "t[1].2[2]",
            "t[2].2[1]",
            "t[2].2[2]",
            "z[1].real",
            "z[2].real",
            "z[1].imag",
            "z[2].imag");
    private static final double[] MEANS = {10, 20, 11, 12, 21, 22, 1, 3, 2, 4};

    @TempDir
    Path folder;

    private List<Object> sample(Object... more) throws IOException {
        return List.of(
                "sample",
                Files.writeString(folder.resolve("m.stan"), MODEL),
                "--master",
                "threads",
                "--seed",
                1,
                "--chains",
                2,
                "--out",
                folder.resolve("run"),
                List.of(more));
    }

    @Test
    void elementsAreNamedAsInStanAndExportedAsCmdStanDoes() throws IOException {
        JsonNode result = Zhat.result(sample());
        Path run = folder.resolve("run");
        assertThat(Zhat.run("export", run).status()).isZero();
        List<String> lines = Files.readAllLines(run.resolve("chain-1.csv")).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
        assertThat(lines.get(0))
                .endsWith(
                        "energy__,t.1:1,t.1:2.1,t.1:2.2,t.2:1,t.2:2.1,t.2:2.2,z.1.real,z.1.imag,z.2.real,z.2.imag,g:1,"
                                + "g:2.1.1.real,g:2.1.1.imag,g:2.2.1.real,g:2.2.1.imag,g:2.1.2.real,g:2.1.2.imag,g:2.2.2.real,g:2.2.2.imag");
        assertThat(lines.get(1)).endsWith(",7,1,0,2,0,0,3,0,4");
        JsonNode imported =
                Zhat.result("summary", run.resolve("chain-1.csv"), run.resolve("chain-2.csv"), "--master", "threads");
        for (int i = 0; i < MEANS.length; i++) {
            JsonNode element = Runs.variable(result, ELEMENTS.get(i));
            double mean = element.get("mean").asDouble();
            assertThat(mean)
                    .as("within 4 standard errors")
                    .isCloseTo(MEANS[i], within(4 * element.get("mcse_mean").asDouble()));
            assertThat(Runs.variable(imported, ELEMENTS.get(i)).get("mean").asDouble())
                    .isCloseTo(mean, within(1e-10));
        }
        assertThat(Zhat.run("summary", run, "--variables", "z").out())
                .contains("z[2].imag")
                .doesNotContain("t[1].1");
    }

    @Test
    void theDiagnosticsCountPartsAsParameters() throws IOException {
        assertThat(Zhat.run(sample("--draws", 20, "--json"))
                        .json()
                        .get("warnings")
                        .findValuesAsText("code"))
                .contains("low_ess");
    }

    @Test
    void wholeVariablesAreKeptAndStarted() throws IOException {
        Path init = Files.writeString(folder.resolve("init.json"), "{\"z\": [[1, 2], [3, \"NaN\"]]}");
        assertThat(Zhat.refusal(sample("--init", init))).contains("z[2].imag");
        Files.writeString(init, "{\"t\": [1, 2]}");
        assertThat(Zhat.refusal(sample("--init", init))).contains("t holds tuples");
        assertThat(Zhat.run(sample("--keep", "z")).status()).isZero();
        assertThat(Files.readString(folder.resolve("run/draws.json")))
                .contains("z[].real", "z[].imag")
                .doesNotContain("t[].1");
    }
}
