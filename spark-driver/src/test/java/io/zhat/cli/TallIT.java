package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.api.Estimate;
import io.zhat.api.Fit;
import io.zhat.api.Sampling;
import io.zhat.model.Model;
import io.zhat.spark.api.SparkZhat;
import io.zhat.stan.api.Stan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Long tables from the command line and as Datasets. {@link ClusterIT} has them on executors of their own. */
class TallIT {
    private static final List<Object> QUICK = List.of("--seed", 1, "--no-report");

    @TempDir
    static Path shared;

    private static List<Object> model;
    private static JsonNode estimated;

    @TempDir
    Path folder;

    @BeforeAll
    static void estimateFromCsv() throws IOException {
        model = LongTables.write(shared);
        estimated = Zhat.result("evidence", model, "--seed", 1, "--master", "local[1]", "--out", shared.resolve("run"));
    }

    @Test
    void aLongTableIsShardedUnaskedAndNotCopied() {
        assertThat(estimated.path("reliable").asBoolean()).isTrue();
        double se = estimated.at("/evidence/se").asDouble();
        assertThat(se).isLessThanOrEqualTo(0.02);
        assertThat(estimated.at("/evidence/log_z").asDouble()).isCloseTo(LongTables.logZ(), within(4 * se));
        assertThat(estimated.at("/rows/count").asInt()).isEqualTo(LongTables.ROWS);
        assertThat(estimated.at("/rows/unreported").toString()).isEqualTo("[\"log_lik\"]");
        assertThat(shared.resolve("run/report.html")).exists();
        assertThat(Runs.files(shared.resolve("run/inputs"), ""))
                .allSatisfy(copy -> assertThat(Files.size(copy)).isLessThan(1000));
    }

    @Test
    void otherSplitsAndTheReaderOfWholeFilesGiveTheSameBits() {
        List<Object> splits = List.of("--master", "local[2]", "--conf", "spark.sql.files.maxPartitionBytes=1000000");
        Runs.assertSame(Zhat.result("evidence", model, QUICK, splits, "--out", folder.resolve("a")), estimated);
        Runs.assertSame(
                Zhat.result("evidence", model, QUICK, "--master", "threads", "--out", folder.resolve("b")), estimated);
    }

    @Test
    void parquetAndDatasetsGiveTheSameBits() {
        Path parquet = folder.resolve("parquet");
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .getOrCreate();
        try {
            spark.createDataFrame(
                            IntStream.range(0, LongTables.ROWS)
                                    .mapToObj(n -> RowFactory.create(LongTables.X[n], LongTables.Y[n]))
                                    .toList(),
                            StructType.fromDDL("x double, y double"))
                    .coalesce(1)
                    .write()
                    .parquet(parquet.toString());
            Dataset<Row> table = spark.read().parquet(parquet.toString());
            Model ofTwoTables = SparkZhat.data(
                            SparkZhat.data(Stan.source(LongTables.MODEL), table.select("y")), table.select("x"))
                    .compile();
            Estimate logZ =
                    SparkZhat.on(spark).withSeed(1).evidence(ofTwoTables).logZ();
            assertThat(logZ.value()).isEqualTo(estimated.at("/evidence/log_z").asDouble());
            Fit fit = SparkZhat.on(spark)
                    .withSeed(1)
                    .sample(ofTwoTables, Sampling.nuts().draws(100));
            assertThat(fit.mean("b").value())
                    .isCloseTo(LongTables.mean(), within(4 * fit.mean("b").standardError()));
            assertThat(SparkZhat.draws(spark, fit).count()).isEqualTo(400);
        } finally {
            spark.stop();
        }
        Runs.assertSame(
                Zhat.result("evidence", model.get(0), "--data", parquet, QUICK, "--out", folder.resolve("run")),
                estimated);
    }

    @Test
    void aRunResumesToTheSameBitsUntilItsRowsChange() throws IOException {
        List<Object> own = List.of("sample", LongTables.write(folder), QUICK);
        Path run = folder.resolve("run");
        JsonNode straight = Zhat.result(own, "--draws", 400, "--out", folder.resolve("straight"));
        Results.assertMean(straight, "twice", 2 * LongTables.mean());
        assertThat(straight.at("/rows/passes").asInt())
                .as("chains share passes")
                .isLessThan(100);
        Zhat.result(own, "--draws", 21, "--out", run);
        Runs.assertSame(Zhat.result("resume", run, "--draws", 400, "--no-report"), straight);

        Path few = Files.writeString(folder.resolve("few.csv"), "x,y\n0,0\n2,1\n");
        JsonNode predicted = Zhat.result(
                "predict",
                model.get(0),
                "--from",
                run,
                "--data",
                few,
                QUICK,
                "--master",
                "threads",
                "--out",
                folder.resolve("p"));
        assertThat(Results.variable(predicted, "log_lik[2]").path("mean").asDouble())
                .isCloseTo(-0.5 * (Math.log(2 * Math.PI) + Math.pow(1 - LongTables.mean(), 2)), within(1e-3));

        assertThat(Zhat.refusal("resume", run, "--master", "threads")).contains("resume it with a Spark master");
        LongTables.writePart(folder, 1, text -> text.replaceFirst("\n$", "1\n"));
        assertThat(Zhat.refusal("resume", run, "--draws", 500))
                .contains("are not the 510000 with which this run began");
        assertThat(run.resolve("result.json")).exists();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "c,NA,1 # part-10.csv, row 309991, x is missing (NA)",
                "c,-1,1 # part-10.csv, row 309991 is not valid",
                "c,1,1,1 # part-10.csv, row 309991, there are 4 cells"
            })
    void aBadRowIsNamedByItsFile(String line, String message) throws IOException {
        List<Object> own = LongTables.write(folder);
        LongTables.writePart(folder, 2, text -> text + "\n" + line + "\n");
        assertThat(Zhat.refusal(
                        "laplace",
                        own,
                        "--conf",
                        "spark.sql.files.maxPartitionBytes=2000000",
                        "--out",
                        folder.resolve("run")))
                .contains(message);
        assertThat(folder.resolve("run")).doesNotExist();
    }

    @Test
    void aLongTableKeepsItsLabels() throws IOException {
        Path table = Files.writeString(
                folder.resolve("towns.csv"), "town,y\n" + "Birch,1\nAlder,3\n".repeat(LongTables.ROWS / 2));
        Path program = Files.writeString(folder.resolve("towns.stan"), """
                data { int N; int J; array[N] int<lower=1, upper=J> town; vector[N] y; }
                parameters { vector[J] u; }
                model { y ~ normal(u[town], 1); }
                """);
        JsonNode result = Zhat.result(
                "laplace", program, "--data", table, QUICK, "--master", "local[1]", "--out", folder.resolve("run"));
        assertThat(result.at("/rows/count").asInt()).isEqualTo(LongTables.ROWS);
        assertThat(result.at("/labels/town").toString()).isEqualTo("[\"Alder\",\"Birch\"]");
        assertThat(Results.variable(result, "u[1]").path("mode").asDouble()).isCloseTo(3, within(1e-6));
    }

    @Test
    void checkSaysWhichLinePreventsTheSplit() throws IOException {
        assertThat(Zhat.result("check", model).path("shards").asBoolean()).isTrue();
        Path sorted = Files.writeString(
                folder.resolve("sorted.stan"), LongTables.MODEL.replace("y ~ normal", "sort_asc(y) ~ normal"));
        List<Object> data = model.subList(1, model.size());
        assertThat(Zhat.run("check", sorted, data).out()).contains("does not shard", "sorted.stan:4:", "sort_asc");
        assertThat(Zhat.refusal("sample", sorted, data, "--shard", "always", "--master", "threads", "--out", folder))
                .contains("sorted.stan:4:");
    }
}
