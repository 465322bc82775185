package io.zhat.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.draws.DrawsLayout;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.folder.StoredRun;
import io.zhat.model.Variable;
import io.zhat.run.Store;
import io.zhat.spec.Settings;
import io.zhat.summary.MadeRun;
import io.zhat.summary.SummaryJson;
import io.zhat.task.ThreadRunner;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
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
        assertThat(decode(sketch.running())[49] + sketch.origin()).isCloseTo(sketch.mean(), within(1e-6));
    }
}
