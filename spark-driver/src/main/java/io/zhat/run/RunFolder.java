package io.zhat.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.model.BadInputException;
import io.zhat.store.Json;
import io.zhat.store.Location;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A run folder, for reading. {@link RunWriter} changes one. */
public record RunFolder(Location location) {
    static final String RECORD = "run.json";
    static final String RESULT = "result.json";
    static final String INPUTS = "inputs";
    static final String DRAWS = "draws";
    static final String WARMUP = "warmup";
    static final String CHECKPOINTS = "checkpoints";
    static final String INDEX = ".json";

    /** Opens a folder that holds a run, finished or not, of a format that this build reads. */
    public static RunFolder open(Location location) {
        if (!location.child(RECORD).exists()) {
            throw new BadInputException(
                    location + (location.exists() ? " is not a run: it has no " + RECORD : " does not exist"));
        }
        JsonNode record = Json.read(location.child(RECORD), JsonNode.class);
        int format = record.path("format").asInt();
        if (format > Version.FORMAT) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s has run format %d, written by zhat %s. This is zhat %s, which reads format %d: use a newer one.",
                    location,
                    format,
                    record.path("version").asText("?"),
                    Version.release(),
                    Version.FORMAT));
        }
        for (String field :
                List.of("format", "version", "command", "arguments", "changes", "seed", "model", "inputs")) {
            if (!record.hasNonNull(field)) {
                throw new BadInputException(location.child(RECORD) + " is damaged: it has no \"" + field + "\"");
            }
        }
        return new RunFolder(location);
    }

    public RunRecord record() {
        return Json.read(location.child(RECORD), RunRecord.class);
    }

    public boolean isFinished() {
        return location.child(RESULT).exists();
    }

    /** Returns {@code result.json}, and refuses a run that has not finished. */
    public JsonNode result() {
        if (!isFinished()) {
            throw new BadInputException(location + " has not finished; `zhat resume` finishes it");
        }
        return Json.read(location.child(RESULT), JsonNode.class);
    }

    /** Returns the run's copy of a file that it read, by the name that it was given as. */
    public Optional<Location> input(String name) {
        return Optional.ofNullable(record().inputs().get(name)).map(location.child(INPUTS)::child);
    }

    public boolean hasDraws() {
        return location.child(DRAWS + INDEX).exists();
    }

    /** Returns the draws, and refuses a run that has none or has not stored them all. */
    public StoredDraws draws() {
        return stored(DRAWS)
                .orElseThrow(() -> new BadInputException(
                        location + (isFinished() ? " has no draws" : " has not finished; `zhat resume` finishes it")));
    }

    /** Returns the draws of the warm-up, if they were saved. */
    public Optional<StoredDraws> warmup() {
        return stored(WARMUP);
    }

    private Optional<StoredDraws> stored(String name) {
        Location index = location.child(name + INDEX);
        return index.exists()
                ? Optional.of(new StoredDraws(location.child(name), Json.read(index, DrawsIndex.class)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return location.toString();
    }
}
