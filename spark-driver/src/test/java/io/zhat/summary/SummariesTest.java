package io.zhat.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.ChainSummariser;
import io.zhat.draws.Diagnosis;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Summaries;
import io.zhat.model.Variable;
import io.zhat.parquet.ParquetFiles;
import io.zhat.spark.SparkRunner;
import io.zhat.store.Location;
import io.zhat.task.ThreadRunner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SummariesTest {
    private static final DrawsLayout LAYOUT = new DrawsLayout(
            List.of("lp__", "divergent__"), List.of(Variable.parameter("mu"), Variable.parameter("b", 30, 10)));

    @TempDir
    Path folder;

    private static double value(int chain, int draw, int column) {
        return column == 1 ? (chain == 2 && draw == 7 ? 1 : 0) : MadeRun.normal(chain, draw, column);
    }

    private Draws draws(int chains, int draws, int segment) {
        Location location = Location.local(folder);
        return new Draws(
                ParquetFiles.in(
                        location, MadeRun.store(location, LAYOUT, chains, draws, segment, SummariesTest::value)),
                Draws.Kind.CHAINS,
                10);
    }

    @Test
    void neitherSegmentsNorPartitionsChangeABit() {
        Diagnosis whole = Summaries.of(draws(4, 701, 701), ThreadRunner.onAllCores());
        double[][] last = new double[4][701];
        IntStream.range(0, 4).forEach(chain -> Arrays.setAll(last[chain], draw -> value(chain, draw, 302)));
        assertThat(whole.variables()).hasSize(301).last().isEqualTo(new ChainSummariser().summarise("b[30,10]", last));
        assertThat(whole.chains()).extracting(ChainHealth::divergences).containsExactly(0L, 0L, 1L, 0L);

        Draws segmented = draws(4, 701, 97);
        SparkConf conf = new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1");
        try (JavaSparkContext context = new JavaSparkContext(conf)) {
            for (int partitions : new int[] {1, 3}) {
                assertThat(Summaries.of(segmented, new SparkRunner(context, partitions)))
                        .isEqualTo(whole);
            }
        }
    }

    @Test
    void manyShortChainsGetNestedRhat() {
        Diagnosis findings = Summaries.of(draws(1000, 2, 1), ThreadRunner.onAllCores());
        assertThat(findings.variables()).allMatch(summary -> summary.nestedRhat() < 1.02);
        assertThat(findings.warnings()).isEmpty();
    }
}
