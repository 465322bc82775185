package io.zhat.folder;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.input.Inputs;
import io.zhat.model.BadInputException;
import io.zhat.parquet.ParquetFiles;
import io.zhat.run.Store;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A run folder, for reading. {@link RunWriter} changes one. */
public record RunFolder(Location location) {
    static final String RECORD = "run.json";
    static final String RESULT = "result.json";
    static final String INPUTS = "inputs";
    static final String STAGING = "staging";
    public static final String REPORT = "report.html";
    static final String CHECKPOINTS = "checkpoints";

    /** Whatever else a folder holds is the user's, and is never deleted. */
    private static final Pattern OURS = Pattern.compile(
            "(run|result|draws|warmup)\\.json|inputs|draws|warmup|staging|checkpoints|report\\.html|draws\\.csv|chain-\\d+\\.csv");

    /** Opens a folder that holds a run, finished or not, of a format that this build reads. */
    public static RunFolder open(Location location) {
        Location file = new RunFolder(location).recordFile();
        if (!file.exists()) {
            throw new BadInputException(
                    location + (location.exists() ? " is not a run: it has no " + RECORD : " does not exist"));
        }
        JsonNode record = Json.read(file, JsonNode.class);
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
        String fields = "format version command arguments changes seed model inputs"
                + (format > 1 ? " specification source from options variables fingerprint" : "");
        for (String field : fields.split(" ", -1)) {
            if (!record.hasNonNull(field)) {
                throw new BadInputException(location.child(RECORD) + " is damaged: it has no \"" + field + "\"");
            }
        }
        return new RunFolder(location);
    }

    public boolean isBegun() {
        return recordFile().exists();
    }

    Location recordFile() {
        return location.child(RECORD).orSpare();
    }

    /** Returns what was asked, whatever the format. */
    public RunRecord record() {
        RunRecord.Stored stored;
        try {
            stored = Json.read(location.child(RECORD), RunRecord.Stored.class);
        } catch (StoreFailure missing) {
            stored = Json.read(recordFile(), RunRecord.Stored.class);
        }
        try {
            return stored.format() == 1
                    ? Format1.record(stored, Inputs.storedIn(location.child(INPUTS), stored.inputs()))
                    : stored.toRecord();
        } catch (UncheckedIOException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new BadInputException(location.child(RECORD) + " is damaged: " + e.getMessage(), e);
        }
    }

    /** Returns the run's copies of the files that it read, by the names that they were given as. */
    public Inputs inputs() {
        return inputs(record());
    }

    /** The same for a caller that has the run's record. */
    public Inputs inputs(RunRecord record) {
        return Inputs.storedIn(location.child(INPUTS), record.contents().inputs());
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

    /** Returns a table of draws, if it is all there. */
    public Optional<StoredDraws> table(Store.Table table) {
        return index(table).exists()
                ? Optional.of(ParquetFiles.in(folder(table), Json.read(index(table), DrawsIndex.class)))
                : Optional.empty();
    }

    /** Returns the files of draws that tasks have written, whether or not they are published. */
    public ParquetFiles files() {
        Set<String> staged = Set.copyOf(location.child(STAGING).names());
        Location run = location;
        return new ParquetFiles(name -> {
            Location inStaging = run.child(STAGING).child(name);
            // A run that is still going may have moved it since.
            return staged.contains(name) && inStaging.exists()
                    ? inStaging
                    : run.child(tableOf(name).label()).child(name);
        });
    }

    /** The name of a file of draws begins with that of its table. */
    private static Store.Table tableOf(String file) {
        return file.startsWith(Store.Table.WARMUP.label()) ? Store.Table.WARMUP : Store.Table.DRAWS;
    }

    Location folder(Store.Table table) {
        return location.child(table.label());
    }

    Location index(Store.Table table) {
        return location.child(table.label() + ".json");
    }

    /** Returns whether something of this name at the top of a folder would be part of a run. */
    static boolean isOurs(String name) {
        return OURS.matcher(name).matches();
    }

    /** Returns those names that are of a finished run's files, the result first. */
    static List<String> outputsAmong(List<String> names) {
        return names.stream()
                .filter(name -> isOurs(name) && name.contains(".") && !name.equals(RECORD))
                .sorted(Comparator.comparing(name -> !name.equals(RESULT)))
                .toList();
    }

    @Override
    public String toString() {
        return location.toString();
    }
}
