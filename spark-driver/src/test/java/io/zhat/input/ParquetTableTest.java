package io.zhat.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.cli.Zhat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetTableTest {
    private static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message table {
              required double y; optional int64 count; required int32 price (DECIMAL(5, 2)); required boolean ill;
              required binary town (STRING); optional float gap; repeated int32 list;
            }""");

    @TempDir
    Path folder;

    private void part(String name, double... ys) throws IOException {
        Path file = folder.resolve("table").resolve(name);
        Files.createDirectories(file.getParent());
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withType(SCHEMA)
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .build()) {
            for (double y : ys) {
                Group row = new SimpleGroup(SCHEMA)
                        .append("y", y)
                        .append("count", 3L)
                        .append("price", 125)
                        .append("ill", y > 1)
                        .append("town", "Ely");
                writer.write(y == 4 ? row : row.append("gap", 1f));
            }
        }
    }

    private List<Object> density(String column, String sum) throws IOException {
        String program =
                "data { int N; vector[N] " + column + "; } parameters { real b; } model { target += " + sum + "; }";
        return List.of(
                "density",
                Files.writeString(folder.resolve("m.stan"), program),
                "--data",
                folder.resolve("table"),
                "--at",
                Files.writeString(folder.resolve("at.json"), "{\"points\": [{\"unconstrained\": [0]}]}"));
    }

    @BeforeEach
    void writeAsSparkDoes() throws IOException {
        part("year=2023/part-2.parquet", 1, 2);
        part("year=2023/part-10.parquet", 4);
        part("year=2024/part-1.parquet", 8);
        Files.createFile(folder.resolve("table/_SUCCESS"));
    }

    @ParameterizedTest
    @CsvSource({
        "y, y[1] + 10 * y[3] + 100 * y[N], 841",
        "count, sum(count), 12",
        "price, sum(price), 5",
        "ill, sum(ill), 3",
        "year, sum(year), 8093"
    })
    void columnsOfEachNumericTypeAreReadInOrder(String column, String sum, double expected) throws IOException {
        JsonNode result = Zhat.result(density(column, sum));
        assertThat(result.at("/points/0/log_density").asDouble()).isEqualTo(expected);
    }

    @Test
    void aNanIsAMissingValue() throws IOException {
        part("year=2024/part-2.parquet", Double.NaN);
        assertThat(Zhat.refusal(density("y", "b"))).contains("y in row 5 is missing (NaN)");
    }

    @Test
    void aCodecThatIsAbsentIsNamed() throws IOException {
        Path file = folder.resolve("table/year=2024/part-1.parquet");
        byte[] bytes = Files.readAllBytes(file);
        // The footer is followed by its length and four letters.
        int length = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
        int start = bytes.length - 8 - length;
        FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(bytes, start, length));
        footer.getRow_groups().get(0).getColumns().get(0).getMeta_data().setCodec(CompressionCodec.BROTLI);
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        Util.writeFileMetaData(footer, changed);
        System.arraycopy(changed.toByteArray(), 0, bytes, start, length);
        Files.write(file, bytes);
        assertThat(Zhat.refusal(density("y", "b"))).contains("part-1.parquet is compressed with BROTLI");
    }

    @Test
    void whatIsNotANumberIsRefusedWithItsRow() throws IOException {
        assertThat(Zhat.refusal(density("gap", "b"))).contains("gap in row 3 is missing");
        assertThat(Zhat.refusal(density("town", "b"))).contains("row 1", "Ely");
        assertThat(Zhat.refusal(density("list", "b"))).contains("a list");
        Files.writeString(folder.resolve("table/year=2024/part-2.parquet"), "PAR1 cut short");
        assertThat(Zhat.refusal(density("y", "b"))).contains("part-2.parquet is not a whole Parquet file");
    }
}
