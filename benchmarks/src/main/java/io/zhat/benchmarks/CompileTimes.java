package io.zhat.benchmarks;

import io.zhat.model.Model;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Compiles each posterior of a copy of posteriordb twice, and prints the times of the second round. */
public final class CompileTimes {
    private CompileTimes() {}

    public static void main(String[] arguments) throws IOException {
        Path home = Path.of(arguments[0], "posterior_database");
        List<Path> posteriors;
        try (Stream<Path> files = Files.list(home.resolve("posteriors"))) {
            posteriors = files.sorted().toList();
        }
        Map<String, Double> seconds = new HashMap<>();
        for (int round = 0; round < 2; round++) {
            for (Path posterior : posteriors) {
                String info = Files.readString(posterior);
                Path data = home.resolve("data/data/" + field(info, "data_name") + ".json.zip");
                if (Files.exists(data)) {
                    Path model = home.resolve("models/stan/" + field(info, "model_name") + ".stan");
                    seconds.put(field(info, "name"), time(Files.readString(model), DataSet.ofJson(unzip(data))));
                }
            }
        }
        List<Map.Entry<String, Double>> sorted =
                seconds.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList();
        sorted.forEach(entry -> System.out.printf(Locale.ROOT, "%7.3f s  %s%n", entry.getValue(), entry.getKey()));
        System.out.printf(
                Locale.ROOT,
                "median of %d: %.3f s%n",
                sorted.size(),
                sorted.get(sorted.size() / 2).getValue());
    }

    private static double time(String program, DataSet data) {
        long start = System.nanoTime();
        Model model = StanModel.of(Sources.of("model", program), data, 1);
        model.newDensity();
        model.newConstrainer();
        return (System.nanoTime() - start) / 1e9;
    }

    private static String field(String json, String name) {
        return Pattern.compile('"' + name + "\"\\s*:\\s*\"([^\"]+)")
                .matcher(json)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static String unzip(Path archive) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            ZipEntry entry = zip.stream()
                    .filter(member -> member.getName().endsWith(".json")
                            && !member.getName().contains("__MACOSX"))
                    .findFirst()
                    .orElseThrow();
            return new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
