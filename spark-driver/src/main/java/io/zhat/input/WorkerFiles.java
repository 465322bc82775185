package io.zhat.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.ModelBuilder;
import io.zhat.model.Spelling;
import io.zhat.model.Variable;
import io.zhat.stan.source.Source;
import io.zhat.worker.WorkerProgram;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the JSON file that describes a model's worker, and the files that it names. It runs nothing. */
final class WorkerFiles {
    /** What marks a model's name as that of such a file. */
    static final String PREFIX = "worker:";

    private static final List<String> FIELDS =
            List.of("command", "files", "dimension", "names", "gradient", "seconds_per_call", "timeout_seconds");

    /** A few lines of an interpreted language on small arrays, with the round trip. */
    private static final double SECONDS_PER_CALL = 1e-4;

    /** Far above any call that a run of many thousands could afford, yet a hang is reported within a break. */
    private static final double TIMEOUT_SECONDS = 600;

    /** Keeps the bytes of a whole batch within an int. */
    private static final int GREATEST_DIMENSION = 1_000_000;

    private static final Pattern VECTOR = Pattern.compile("(.+)\\[([1-9]\\d{0,8})]");

    private final String file;
    private final JsonNode json;

    private WorkerFiles(String file, Inputs inputs) {
        this.file = file;
        try {
            json = JsonMapper.builder()
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .build()
                    .readTree(Source.decode(file, inputs.read(file)).text());
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new BadInputException(
                    file + (at == null ? "" : ":" + at.getLineNr() + ":" + at.getColumnNr())
                            + ": this is not the JSON that describes a worker: " + e.getOriginalMessage(),
                    e);
        }
    }

    static WorkerProgram read(String model, Inputs inputs) {
        return new WorkerFiles(model.substring(PREFIX.length()), inputs).program(inputs);
    }

    private WorkerProgram program(Inputs inputs) {
        json.fieldNames()
                .forEachRemaining(field -> require(
                        FIELDS.contains(field), "there is no field " + field + Spelling.suggest(field, FIELDS)));
        List<String> command = words("command");
        require(!command.isEmpty(), "command must list the program and its arguments, such as [\"python3\", \"a.py\"]");
        require(!json.has("gradient") || json.get("gradient").isBoolean(), "gradient must be true or false");
        return new WorkerProgram(
                command,
                files(inputs),
                parameters(),
                json.path("gradient").asBoolean(),
                seconds("seconds_per_call", SECONDS_PER_CALL),
                seconds("timeout_seconds", TIMEOUT_SECONDS));
    }

    private Map<String, byte[]> files(Inputs inputs) {
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (String name : words("files")) {
            require(
                    !name.startsWith("/") && !("/" + name + "/").contains("/../"),
                    "files must lie in or below the folder of this file, and " + name + " does not");
            files.put(name, inputs.read(file.substring(0, file.lastIndexOf('/') + 1) + name));
        }
        return files;
    }

    private List<Variable> parameters() {
        List<String> names = words("names");
        JsonNode dimension = json.path("dimension");
        if (names.isEmpty()) {
            require(
                    dimension.canConvertToExactIntegral()
                            && dimension.asDouble() >= 1
                            && dimension.asDouble() <= GREATEST_DIMENSION,
                    "give the parameters' names, or their number as dimension, from 1 to " + GREATEST_DIMENSION);
            return List.of(Variable.parameter("x", dimension.asInt()));
        }
        List<Variable> parameters = names.stream().map(WorkerFiles::parameter).toList();
        long size = parameters.stream().mapToLong(Variable::size).sum();
        require(size <= GREATEST_DIMENSION, "the names stand for more than " + GREATEST_DIMENSION + " parameters");
        require(
                dimension.isMissingNode() || dimension.asDouble() == size,
                "the names stand for " + size + " parameters, but the dimension is " + dimension);
        try {
            ModelBuilder builder = Model.builder();
            parameters.forEach(parameter -> builder.parameter(parameter.name())); // for its rules on names
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
        return parameters;
    }

    private static Variable parameter(String declared) {
        Matcher vector = VECTOR.matcher(declared);
        return vector.matches()
                ? Variable.parameter(vector.group(1), Integer.parseInt(vector.group(2)))
                : Variable.parameter(declared);
    }

    private List<String> words(String field) {
        require(!json.has(field) || json.get(field).isArray(), field + " must be a list of strings");
        List<String> words = new ArrayList<>();
        for (JsonNode word : json.path(field)) {
            require(word.isTextual() && word.asText().indexOf(0) < 0, field + " must be a list of strings");
            words.add(word.asText());
        }
        return words;
    }

    private double seconds(String field, double usual) {
        double seconds = json.has(field) ? json.get(field).doubleValue() : usual;
        require(seconds > 0 && Double.isFinite(seconds), field + " must be a positive number, not " + json.get(field));
        return seconds;
    }

    private void require(boolean holds, String rule) {
        if (!holds) {
            throw new BadInputException(file + ": " + rule);
        }
    }
}
