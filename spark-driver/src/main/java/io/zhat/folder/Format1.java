package io.zhat.folder;

import io.zhat.input.Inputs;
import io.zhat.input.ModelSource;
import io.zhat.input.StanFiles;
import io.zhat.methods.Destination;
import io.zhat.spec.Family;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The migration from format 1, which stored the words of the command line in place of a specification. What those words
 * and their defaults meant then is fixed here, whatever becomes of the flags.
 */
final class Format1 {
    private static final Set<String> SWITCHES = Set.of(
            "overwrite", "ui", "no-report", "strict", "json", "moments-only", "stan-csv", "save-warmup", "prior");
    private static final List<String> NUMBERS = List.of(
            "chains",
            "draws",
            "resample",
            "warmup",
            "thin",
            "adapt-delta",
            "max-depth",
            "step-size",
            "steps",
            "target-se",
            "max-evaluations",
            "max-seconds",
            "repeat");

    private final Map<String, List<String>> flags = new HashMap<>();
    private final List<String> models = new ArrayList<>();

    private Format1(List<String> arguments, List<String> changes) {
        parse(arguments);
        parse(changes);
    }

    /** Takes the fields that format 1 has, and the run's copies of its inputs. */
    static RunRecord record(RunRecord.Stored old, Inputs inputs) {
        Format1 words = new Format1(old.arguments(), old.changes());
        List<String> from = words.all("from");
        return new RunRecord(
                old.version(),
                words.specification(old.command(), old.seed(), inputs),
                new ModelSource(
                        old.model(), words.all("data"), words.split("include-paths"), words.split("jars"), old.seed()),
                IntStream.range(0, from.size())
                        .mapToObj(i ->
                                new RunRecord.Origin(from.get(i), words.models.size() > 1 ? words.models.get(i) : ""))
                        .toList(),
                new Destination.Options(
                        Double.parseDouble(words.last("checkpoint-seconds").orElse("20")),
                        !words.isOn("no-report"),
                        words.isOn("stan-csv")),
                old.arguments(),
                old.changes(),
                new RunRecord.Contents(old.inputs(), List.of(), List.of(), false));
    }

    /** Returns a checkpoint's body with its seconds first. Chains had them last, and repeats after two other numbers. */
    static byte[] checkpoint(Specification run, byte[] body) {
        int at = run.family() == Family.CHAINS
                ? body.length - Double.BYTES
                : run.find(Settings.REPEAT).isPresent() ? Double.BYTES + Long.BYTES : 0;
        byte[] moved = body.clone();
        System.arraycopy(body, at, moved, 0, Double.BYTES);
        System.arraycopy(body, 0, moved, Double.BYTES, at);
        return moved;
    }

    private void parse(List<String> words) {
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (word.equals("--")) {
                rest.forEachRemaining(models::add);
            } else if (word.startsWith("--")) {
                String[] parts = word.substring(2).split("=", 2);
                String value = parts.length > 1 ? parts[1] : SWITCHES.contains(parts[0]) ? "true" : rest.next();
                flags.computeIfAbsent(parts[0], flag -> new ArrayList<>()).add(value);
            } else {
                models.add(word);
            }
        }
    }

    private Specification specification(String command, long seed, Inputs inputs) {
        Map<String, Object> json = new HashMap<>(
                switch (command) {
                    case "sample" ->
                        Map.of(
                                "method",
                                last("method").orElse("auto"),
                                "chains",
                                4,
                                "draws",
                                1000,
                                "thin",
                                1,
                                "max_depth",
                                10,
                                "metric",
                                last("metric").orElse("auto"));
                    case "evidence" -> Map.of("method", last("method").orElse("auto"), "target_se", 0.02);
                    case "predict" ->
                        isOn("prior")
                                ? Map.of("method", "prior", "draws", 10_000)
                                : Map.of("method", all("from").size() > 1 ? "average" : "posterior");
                    default -> Map.of("method", command);
                });
        // Whole numbers could be written as 1e6 or 1_000_000, and none that was valid is beyond a double's digits.
        NUMBERS.forEach(flag -> last(flag)
                .ifPresent(number -> json.put(flag.replace('-', '_'), Double.valueOf(number.replace("_", "")))));
        json.putAll(Map.of(
                "command",
                command,
                "seed",
                seed,
                "keep",
                split("keep"),
                "moments_only",
                isOn("moments-only"),
                "save_warmup",
                isOn("save-warmup")));
        json.put(
                "prior_probabilities",
                split("prior-probabilities").stream().map(Double::valueOf).toList());
        // People delete inputs/ to share a run, which must then still open.
        json.put(
                "init",
                all("init").stream()
                        .map(init ->
                                inputs.has(init) ? StanFiles.init(init, inputs) : new StartingValues(init, Map.of()))
                        .toList());
        return Specification.fromJson(json);
    }

    private List<String> all(String flag) {
        return flags.getOrDefault(flag, List.of());
    }

    private List<String> split(String flag) {
        return all(flag).stream().flatMap(value -> Stream.of(value.split(","))).toList();
    }

    private Optional<String> last(String flag) {
        return all(flag).stream().reduce((earlier, later) -> later);
    }

    private boolean isOn(String flag) {
        return last(flag).map(Boolean::valueOf).orElse(false);
    }
}
