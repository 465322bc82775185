package io.zhat.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.cli.Zhat;
import io.zhat.draws.DrawsLayout;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.folder.StoredRun;
import io.zhat.model.Variable;
import io.zhat.run.Store;
import io.zhat.spec.Settings;
import io.zhat.store.Location;
import io.zhat.summary.MadeRun;
import io.zhat.summary.SummaryJson;
import io.zhat.task.ThreadRunner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @TempDir
    Path folder;

    private static float[] decode(String text) {
        ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(text)).order(ByteOrder.LITTLE_ENDIAN);
        float[] values = new float[bytes.remaining() / Float.BYTES];
        bytes.asFloatBuffer().get(values);
        return values;
    }

    @Test
    void aNameCannotEndTheElementThatHoldsIt() {
        DrawsLayout layout = new DrawsLayout(List.of(), List.of(Variable.parameter("</script><b>{{d3}}$1")));
        RunFolder run = MadeRun.of(folder, layout, 2, 50, MadeRun::normal);
        String html = new String(
                Report.write(StoredRun.finished(run), ThreadRunner.onAllCores()).readBytes(), StandardCharsets.UTF_8);
        assertThat(html).contains("\\u003c/script>\\u003cb>{{d3}}$1").doesNotContain("</script><b>");
    }

    @Test
    void theRepeatingCommandIsQuotedAndHasTheSeedAndLaterChanges() {
        List<String> arguments =
                List.of("it's $(x).stan", "--draws=10", "--out", "runs/a", "--overwrite", "--data", "N=3");
        RunRecord begun = MadeRun.record("it's $(x).stan", 7, arguments);
        RunRecord record = begun.extendedTo(begun.specification().with(Settings.DRAWS, 5000));
        assertThat(Provenance.repeatingCommand(record))
                .isEqualTo("zhat sample 'it'\\''s $(x).stan' --data N=3 --seed 7 --draws=5000");
    }

    @Test
    void wholeNumbersGetABinEachAndOutliersAreCounted() {
        Histogram histogram = Histogram.of(new double[] {1, 1, 3, 1e9}, i -> 1, 0, 10);
        assertThat(histogram.discrete()).isTrue();
        assertThat(histogram.start()).isEqualTo(0.5);
        assertThat(decode(histogram.shares())).containsExactly(0.5f, 0, 0.25f);
        assertThat(histogram.outside()).isEqualTo(0.25);
    }

    @Test
    void sketchesHoldTheDivergentDrawsAndShareTiesFairly() {
        DrawsLayout layout = new DrawsLayout(List.of("divergent__"), List.of(Variable.parameter("x")));
        RunFolder run = MadeRun.of(
                folder,
                layout,
                2,
                1000,
                (chain, draw, column) -> chain == 1 && draw == 333 ? 1 + 8 * column : column * (draw % 2));
        Picks picks = new Picks(StoredRun.finished(run).draws(), 100);
        Sketch sketch = new Sketch.Maker(StoredRun.finished(run).draws(), picks)
                .sketch(
                        SummaryJson.read(run.result().path("variables")).get(0),
                        run.table(Store.Table.DRAWS).orElseThrow().columns(1, 2)[0]);
        assertThat(picks.describe()).isEqualTo(new Picks.Description(2, 20, 50, 1, 1, 101));
        assertThat(decode(sketch.picked())[100] + sketch.origin()).isEqualTo(9);
        for (float share : decode(sketch.ranks().get(0))) {
            assertThat(share).isCloseTo(0.05f, within(0.0011f));
        }
        assertThat(decode(sketch.running().get(0))[24] + sketch.origin()).isCloseTo(0.5, within(1e-6));
        assertThat(decode(sketch.running().get(1))[24] + sketch.origin()).isCloseTo(0.508, within(1e-6));
    }

    @Test
    void aChainThatStandsStillShowsInItsOwnCurvesAndTheWarningQuotesTheTable() {
        DrawsLayout layout = new DrawsLayout(List.of("lp__"), List.of(Variable.parameter("x")));
        RunFolder run = MadeRun.of(
                folder, layout, 4, 500, (chain, draw, column) -> chain == 2 ? 30 : MadeRun.normal(chain, draw, column));
        JsonNode page = pageOf(Report.write(StoredRun.finished(run), ThreadRunner.onAllCores()));
        assertThat(decode(page.at("/draws/sketches/0/autocorrelation/2").asText()))
                .containsOnly(1);
        assertThat(decode(page.at("/draws/sketches/0/autocorrelation/0").asText())[1])
                .isCloseTo(0, within(4 / (float) Math.sqrt(500)));
        assertThat(page.at("/draws/chain_rows/2/health/mean_log_density").asDouble())
                .isEqualTo(30);
        JsonNode x = run.result().at("/variables/0");
        double listed =
                Math.min(x.path("ess_bulk").asDouble(), x.path("ess_tail").asDouble(Double.MAX_VALUE));
        assertThat(page.at("/result/warnings").toString())
                .contains("sample size is only " + Math.round(listed) + " for x");
    }

    /** The model's spread is a tenth of the data's, and one observation is far out. */
    @Test
    void replicatesAreHeldAgainstTheDataAndEachObservationIsLeftOut() throws IOException {
        Path model = Files.writeString(folder.resolve("m.stan"), """
                data { int N; vector[N] y; } parameters { real mu; } model { y ~ normal(mu, 1); }
                generated quantities {
                  array[N] real y_rep = normal_rng(rep_vector(mu, N), 1);
                  array[2] real y_sim = {mu, mu};
                  vector[N] log_lik;
                  for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | mu, 1);
                }""");
        Path run = folder.resolve("run");
        Zhat.result("sample", model, "--data", "y=[0,-10,10,40]", "--seed", 1, "--master", "threads", "--out", run);
        JsonNode page = pageOf(Location.local(run.resolve("report.html")));
        assertThat(page.path("checks")).hasSize(1);
        assertThat(page.at("/checks/0/statistics").findValuesAsText("observed"))
                .startsWith("10.0")
                .endsWith("-10.0", "40.0");
        assertThat(page.at("/checks/0/statistics/0/at_least").asDouble())
                .isCloseTo(0.5, within(4 * 0.5 / Math.sqrt(200)));
        assertThat(page.at("/checks/0/statistics/1/at_least").asDouble()).isZero();
        assertThat(page.at("/loo/total/estimate"))
                .isEqualTo(Zhat.result("loo", run).at("/runs/0/elpd_loo"));
        assertThat(decode(page.at("/loo/khat").asText())[3]).isGreaterThan(0.7f);
    }

    private static JsonNode pageOf(Location report) {
        String html = new String(report.readBytes(), StandardCharsets.UTF_8);
        int start = html.indexOf('>', html.indexOf("<script id=\"data\"")) + 1;
        try {
            return new ObjectMapper().readTree(html.substring(start, html.indexOf("</script>", start)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
