package io.zhat.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Summaries;
import io.zhat.folder.RunFolder;
import io.zhat.folder.StoredRun;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.run.Store;
import io.zhat.store.Location;
import io.zhat.summary.MadeRun;
import io.zhat.task.ThreadRunner;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StanCsvTest {
    private static final String CLEAN = "lp__,a.1,a.2\n-1.5,0.25,1e3\n-2,-inf,4\n";
    private static final double[][][] CLEAN_COLUMNS = {{{-1.5, -2}}, {{0.25, Double.NEGATIVE_INFINITY}}, {{1000, 4}}};

    @TempDir
    Path folder;

    private Location file(String name, String text, Charset charset) throws IOException {
        return Location.local(Files.write(folder.resolve(name), text.getBytes(charset)));
    }

    private double[][][] read(String text, Charset charset) throws IOException {
        try (StanCsvImport chains = StanCsvImport.of(List.of(file("chain.csv", text, charset)))) {
            return chains.draws().columns(0, chains.draws().layout().width());
        }
    }

    @Test
    void whatIsWrittenReadsBackBitForBitWithTheFirstIndexFastest() throws IOException {
        DrawsLayout layout = new DrawsLayout(
                List.of("lp__"),
                List.of(Variable.parameter("a", 2, 3), Variable.parameter("none", 0), Variable.parameter("s")));
        RunFolder run = MadeRun.of(
                folder, layout, 40, 11, (chain, draw, column) -> Math.pow(MadeRun.normal(chain, draw, column), 21));
        List<Location> files = StanCsv.write(StoredRun.finished(run), run.location(), ThreadRunner.onAllCores());
        assertThat(Files.readAllLines(folder.resolve("chain-40.csv")))
                .contains(
                        "# id = 40",
                        "lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,a.1.1,a.2.1,a.1.2,a.2.2,a.1.3,a.2.3,s");
        try (StanCsvImport chains = StanCsvImport.of(files)) {
            assertThat(chains.draws().columns(7, 14))
                    .isDeepEqualTo(run.table(Store.Table.DRAWS).orElseThrow().columns(1, 8));
        }
    }

    @Test
    void weightedDrawsAreResampledForStanAndKeepTheirWeightsInATable() throws IOException {
        DrawsLayout layout = new DrawsLayout(List.of("log_weight"), List.of(Variable.parameter("=x", 1, 1)));
        double[][] weights = {{0, 3}, {1, 0}};
        RunFolder run = MadeRun.of(
                folder,
                layout,
                2,
                2,
                (chain, draw, column) -> column == 0 ? Math.log(weights[chain][draw]) : 10 * chain + draw);
        try (StanCsvImport chains =
                StanCsvImport.of(StanCsv.write(StoredRun.finished(run), run.location(), ThreadRunner.onAllCores()))) {
            assertThat(chains.draws().columns(7, 8)[0]).isDeepEqualTo(new double[][] {{1, 1, 1, 10}});
        }
        PlainCsv.write(run.table(Store.Table.DRAWS).orElseThrow(), run.location());
        assertThat(Files.readAllLines(folder.resolve("draws.csv")))
                .containsExactly(
                        "chain,draw,log_weight,\"'=x[1,1]\"",
                        "1,1,-inf,0",
                        "1,2," + Math.log(3) + ",1",
                        "2,1,0,10",
                        "2,2,-inf,11");
    }

    @Test
    void filesAsSpreadsheetsSaveThemReadTheSame() throws IOException {
        List<String> forms = List.of(
                "\ufeff" + CLEAN.replace("\n", "\r\n"),
                "My chain, café\n\n" + CLEAN + ",,\n",
                "lp__;a.1;a.2\n-1,5;0,25;1e3\n;;\n-2;-Inf;4",
                CLEAN.replace(",", "\t"),
                CLEAN.replace(",", " , "),
                "\"\",\"lp__\",\"a[1]\",\"a[2]\"\n\"1\",-1.5,0.25,1e3\n\"2\",-2,-Inf,4\n",
                "# num_warmup = 3\n# save_warmup = true\n# thin = 2\n"
                        + CLEAN.replaceFirst("\n", "\n9,9,9\n9,9,9\n# Adaptation terminated\n"));
        for (String form : forms) {
            for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
                assertThat(read(form, charset)).as(form).isDeepEqualTo(CLEAN_COLUMNS);
            }
        }
    }

    @Test
    void badFilesAreRefusedWithTheirLine() {
        Map.of(
                        CLEAN + "#N/A,2,3\n",
                        "line 4: \"lp__\" is \"#N/A\", not a number",
                        CLEAN + "1,2\n",
                        "line 4: the row has 2 values, but the header names 3",
                        CLEAN + "1,2,3,4\n",
                        "line 4: the row has 4 values",
                        CLEAN + "1,,3\n",
                        "line 4: \"a[1]\" is \"\", not a number",
                        "a;b\n1,5;2\n1.234;3\n",
                        "line 3: \"1.234\" has another decimal mark",
                        "1,2\n3,4\n",
                        "line 1: there is no header",
                        "a,a\n1,2\n",
                        "two columns named \"a\"",
                        "# method = variational\n" + CLEAN,
                        "not a Markov chain",
                        "a,b\n",
                        "holds no draws",
                        "",
                        "holds no draws")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text, StandardCharsets.UTF_8))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining("chain.csv")
                        .hasMessageContaining(message));
    }

    @Test
    void chainsOfDifferentModelsAreRefusedAndOfDifferentLengthsNoted() throws IOException {
        Location clean = file("1.csv", CLEAN, StandardCharsets.UTF_8);
        Location other = file("2.csv", CLEAN.replace("a.2", "b"), StandardCharsets.UTF_8);
        assertThatThrownBy(() -> StanCsvImport.of(List.of(clean, other))).hasMessageContaining("column \"a[2]\" that");
        assertThatThrownBy(() -> StanCsvImport.of(List.of(clean, clean))).hasMessageContaining("given twice");
        try (StanCsvImport chains =
                StanCsvImport.of(List.of(clean, file("3.csv", CLEAN + "1,2,3\n", StandardCharsets.UTF_8)))) {
            assertThat(Summaries.of(chains.draws(), ThreadRunner.onAllCores()).warnings())
                    .extracting(Warning::code)
                    .contains("unequal_chains");
        }
    }

    @Test
    void damagedFilesGiveDrawsOrAMessage() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        String alphabet = ",;\t\"#[].-e019a_\n\r\0 ";
        int refused = 0;
        for (int trial = 0; trial < 300; trial++) {
            StringBuilder text = new StringBuilder(CLEAN);
            for (int edits = 1 + random.nextInt(5); edits > 0; edits--) {
                text.setCharAt(random.nextInt(text.length()), alphabet.charAt(random.nextInt(alphabet.length())));
            }
            try {
                assertThat(read(text.toString(), StandardCharsets.UTF_8)).isNotEmpty();
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 299);
    }
}
