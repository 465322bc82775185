package io.zhat.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.ObjectStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrawsTest {
    @TempDir
    Path folder;

    private static double value(int chain, int draw, int column) {
        return column == 1 ? draw % 2 : chain * 1e6 + draw + column / 4096.0;
    }

    private static DrawsLayout layout(Variable... variables) {
        return new DrawsLayout(List.of("lp__", "divergent__"), List.of(variables));
    }

    /** Writes each chain's first third to one file and the rest to another, as two segments would. */
    private StoredDraws store(DrawsLayout layout, int chains, int draws) {
        List<DrawsFile> files = new ArrayList<>();
        int[] cuts = {0, draws / 3, draws};
        for (int segment = 0; segment < 2; segment++) {
            try (DrawsWriter writer = new DrawsWriter(Location.local(folder), layout, "draws")) {
                for (int chain = 0; chain < chains; chain++) {
                    for (int draw = cuts[segment]; draw < cuts[segment + 1]; draw++) {
                        double[] row = row(layout, chain, draw);
                        writer.append(chain, draw, row, Arrays.copyOfRange(row, 2, row.length));
                    }
                }
                files.addAll(writer.finish());
            }
        }
        return ParquetFiles.in(Location.local(folder), new DrawsIndex(layout, chains, files));
    }

    private static double[] row(DrawsLayout layout, int chain, int draw) {
        return IntStream.range(0, layout.width())
                .mapToDouble(column -> value(chain, draw, column))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 2, 1, false",
        "3, 3, 40000, false",
        "2000, 3, 200, false",
        "300000, 1, 3, false",
        "3, 3, 40000, true",
        "2000, 3, 1200, true",
        "300000, 1, 3, true"
    })
    void anyRangeOfColumnsAndAnyChainReadsBack(int length, int chains, int draws, boolean remote) {
        DrawsLayout layout =
                layout(Variable.parameter("a"), Variable.parameter("v", length), Variable.parameter("m", 2, 3));
        Location place = Locations.of(Map.of("spark.hadoop.fs.objects.impl", ObjectStore.class.getName()))
                .resolve(remote ? ObjectStore.uri(folder) : folder.toString());
        StoredDraws stored = ParquetFiles.in(place, store(layout, chains, draws).index());
        assertThat(stored.lengths()).hasSize(chains).containsOnly(draws);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 8; trial++) {
            int from = trial == 0 ? 0 : random.nextInt(layout.width());
            int to = Math.min(layout.width(), from + (trial == 0 ? 12 : random.nextInt(1, 1500)));
            double[][][] expected = new double[to - from][chains][draws];
            for (int column = from; column < to; column++) {
                for (int chain = 0; chain < chains; chain++) {
                    for (int draw = 0; draw < draws; draw++) {
                        expected[column - from][chain][draw] = value(chain, draw, column);
                    }
                }
            }
            assertThat(Arrays.deepEquals(stored.columns(from, to), expected))
                    .as("columns %d to %d", from, to)
                    .isTrue();
        }
        List<Boolean> same = new ArrayList<>();
        stored.forEachRow(chains - 1, row -> same.add(Arrays.equals(row, row(layout, chains - 1, same.size()))));
        assertThat(same).hasSize(draws).containsOnly(true);
    }

    @Test
    void parquetsOwnReaderFindsTheListsTheRangesAndThePages() throws IOException {
        DrawsLayout layout = layout(Variable.parameter("v", 1000), Variable.parameter("none", 0));
        double[] values = new double[1000];
        int rows = 5000;
        DrawsFile file;
        try (DrawsWriter writer = new DrawsWriter(Location.local(folder), layout, "draws")) {
            for (int draw = 0; draw < rows; draw++) {
                values[7] = -draw;
                writer.append(0, draw, new double[] {draw == 3 ? Double.NaN : draw, draw % 2}, values);
            }
            file = writer.finish().get(0);
        }
        try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(folder.resolve(file.name())))) {
            assertThat(reader.getFileMetaData().getSchema().getType("v").getLogicalTypeAnnotation())
                    .isEqualTo(LogicalTypeAnnotation.listType());
            assertThat(reader.getRowGroups()).hasSize(2);
            assertThat(reader.getRowGroups().get(0).getTotalByteSize()).isBetween(32L << 20, 35L << 20);
            long first = reader.getRowGroups().get(0).getRowCount();
            List<ColumnChunkMetaData> head = reader.getRowGroups().get(0).getColumns();
            List<ColumnChunkMetaData> tail = reader.getRowGroups().get(1).getColumns();
            assertThat(head.get(2).getStatistics().hasNonNullValue())
                    .as("a chunk with NaN has a range")
                    .isFalse();
            assertThat(range(tail.get(1))).containsExactly((int) first + 1, rows);
            assertThat(range(tail.get(2))).containsExactly((double) first, rows - 1.0);
            assertThat(range(tail.get(4))).containsExactly(1.0 - rows, 0.0);
            assertThat(tail.get(5).getStatistics().getNumNulls()).isEqualTo(rows - first);
            assertThat(reader.readOffsetIndex(head.get(4)).getPageCount()).isGreaterThan(10);
            assertThat(reader.readOffsetIndex(tail.get(4)).getOffset(0))
                    .isEqualTo(tail.get(4).getStartingPos());
            assertThat(reader.readNextRowGroup().getRowCount()).isEqualTo(first);
        }
    }

    private static List<Object> range(ColumnChunkMetaData chunk) {
        return List.of(
                chunk.getStatistics().genericGetMin(), chunk.getStatistics().genericGetMax());
    }

    @Test
    void aChangedByteFailsTheChecksumAndAShortFileIsNamed() throws IOException {
        StoredDraws stored = store(layout(Variable.parameter("a")), 1, 30);
        DrawsFile file = stored.index().files().get(0);
        Path path = folder.resolve(file.name());
        ParquetFiles files = new ParquetFiles(Location.local(folder)::child);
        assertThat(files.isIntact(file)).isTrue();
        byte[] bytes = Files.readAllBytes(path);
        bytes[bytes.length / 2] ^= 1;
        Files.write(path, bytes);
        assertThat(files.isIntact(file)).isFalse();
        Files.write(path, Arrays.copyOf(bytes, 50));
        assertThatThrownBy(() -> stored.columns(0, 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(file.name());
    }

    @Test
    void sparkSqlReadsNestedEmptyAndLikeNamedVariables() {
        store(
                layout(
                        Variable.parameter("sigma"),
                        Variable.parameter("Sigma", 2, 1, 3),
                        Variable.parameter("none", 2, 0),
                        Variable.parameter("chain", 200)),
                2,
                2000);
        SparkSession spark = SparkSession.builder()
                .master("local[1]")
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.sql.warehouse.dir", folder.resolve("_warehouse").toString())
                .getOrCreate();
        try {
            List<Row> rows = spark.read()
                    .parquet(folder.toString())
                    .where("chain = 2 and draw = 1998")
                    .selectExpr("divergent__", "sigma", "Sigma_[1][0][2]", "size(none)", "size(none[1])", "chain_[199]")
                    .collectAsList();
            assertThat(rows).hasSize(1);
            assertThat(IntStream.range(0, 6).mapToObj(rows.get(0)::get))
                    .containsExactly(1, value(1, 1997, 2), value(1, 1997, 8), 2, 0, value(1, 1997, 208));
        } finally {
            spark.stop();
        }
    }
}
