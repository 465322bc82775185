package io.zhat.benchmarks;

import io.zhat.stan.data.DataSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A copy of stan-dev/posteriordb. */
final class Posteriordb {
    private final Path home;

    Posteriordb(String folder) {
        home = Path.of(folder, "posterior_database");
    }

    /** Returns the names of the posteriors whose data are in the copy, in order. */
    List<String> names() throws IOException {
        List<String> names = new ArrayList<>();
        try (Stream<Path> files = Files.list(home.resolve("posteriors"))) {
            for (Path file : files.sorted().toList()) {
                String name = file.getFileName().toString().replaceFirst("\\.json$", "");
                if (Files.exists(archive(name))) {
                    names.add(name);
                }
            }
        }
        return names;
    }

    String program(String posterior) throws IOException {
        return Files.readString(home.resolve("models/stan/" + field(posterior, "model_name") + ".stan"));
    }

    DataSet data(String posterior) throws IOException {
        try (ZipFile zip = new ZipFile(archive(posterior).toFile())) {
            ZipEntry entry = zip.stream()
                    .filter(member -> member.getName().endsWith(".json")
                            && !member.getName().contains("__MACOSX"))
                    .findFirst()
                    .orElseThrow();
            return DataSet.ofJson(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    private Path archive(String posterior) throws IOException {
        return home.resolve("data/data/" + field(posterior, "data_name") + ".json.zip");
    }

    private String field(String posterior, String name) throws IOException {
        return Pattern.compile('"' + name + "\"\\s*:\\s*\"([^\"]+)")
                .matcher(Files.readString(home.resolve("posteriors/" + posterior + ".json")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
