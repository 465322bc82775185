package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;

/** What tests ask of run folders. */
final class Runs {
    private Runs() {}

    /** Asserts that two results agree in every bit of what depends on the seed alone. */
    static void assertSame(JsonNode actual, JsonNode expected) {
        assertThat(expected.path("variables").size() + expected.path("repeats").size())
                .isPositive();
        for (String part :
                List.of("/variables", "/evidence", "/repeats", "/warnings", "/work/gradients", "/work/densities")) {
            assertThat(actual.at(part)).as(part).isEqualTo(expected.at(part));
        }
    }

    /** Asserts, by Parquet's own reader and without the index, that {@code draws/} has each draw exactly once. */
    static void assertEachDrawOnce(Path run, int chains, int draws) throws IOException {
        int[] seen = new int[chains * draws];
        for (Path file : files(run.resolve("draws"), "")) {
            try (ParquetReader<Group> reader = ParquetReader.builder(
                            new GroupReadSupport(), new org.apache.hadoop.fs.Path(file.toUri()))
                    .set("parquet.read.schema", "message draws { required int32 chain; required int32 draw; }")
                    .build()) {
                for (Group row; (row = reader.read()) != null; ) {
                    assertThat(row.getInteger("draw", 0) <= draws).isTrue();
                    seen[(row.getInteger("chain", 0) - 1) * draws + row.getInteger("draw", 0) - 1]++;
                }
            }
        }
        assertThat(Arrays.stream(seen).distinct()).containsExactly(1);
    }

    /** Returns a folder's files with an ending, in the order of their names; none if there is no such folder. */
    static List<Path> files(Path folder, String ending) {
        return Location.local(folder).list().stream()
                .map(file -> Path.of(file.toString()))
                .filter(file -> file.toString().endsWith(ending))
                .toList();
    }

    static JsonNode variable(JsonNode result, String name) {
        for (JsonNode variable : result.path("variables")) {
            if (variable.path("name").asText().equals(name)) {
                return variable;
            }
        }
        throw new AssertionError("no variable " + name);
    }

    static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        }
    }
}
