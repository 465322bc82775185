package io.zhat.folder;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.model.BadInputException;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.Closeable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The one driver's right to change a run folder, until it is closed. */
public final class RunWriter implements AutoCloseable {
    private static final String LOCK = ".zhat-lock";

    private static final String STARTING = ".zhat-starting";

    private final RunFolder folder;
    private final Closeable lock;

    private RunWriter(RunFolder folder) {
        this.folder = folder;
        lock = place(LOCK)
                .tryLock()
                .orElseThrow(() -> new BadInputException(
                        "another zhat is writing " + folder + "; wait for it to end, or choose another --out"));
    }

    /** Refuses a place where {@link #create} would lose something, and changes nothing. */
    public static void checkFree(Location location, boolean overwrite) {
        if (location.exists() && !location.isFolder()) {
            throw new BadInputException("--out " + location + " is a file, not a folder");
        }
        List<Location> taken = new RunFolder(location).ours();
        boolean isRun = Stream.of(RunFolder.RECORD, RunFolder.RESULT)
                .map(location::child)
                .anyMatch(RunWriter::isWrittenByZhat);
        if (isRun && !overwrite) {
            throw new BadInputException(
                    location
                            + " already holds a run. Choose another --out, add --overwrite to replace it, or go on with `zhat resume`.");
        }
        // That mark without a record is what remains of a run that was killed as it began.
        if (!isRun && !taken.isEmpty() && !location.child(STARTING).exists()) {
            throw new BadInputException(location + " is not a run, but holds "
                    + taken.get(0).name() + ", which a run would replace. Choose another --out.");
        }
    }

    /**
     * Begins a run.
     *
     * @param copies the bytes of the input files, by the names that {@code record} gives their copies
     */
    public static RunWriter create(Location location, boolean overwrite, RunRecord record, Map<String, byte[]> copies) {
        checkFree(location, overwrite);
        RunWriter writer = new RunWriter(new RunFolder(location));
        try {
            checkFree(location, overwrite);
            writer.place(STARTING).replace(out -> {});
            writer.place(RunFolder.RECORD).delete();
            writer.place(RunFolder.RESULT).delete();
            writer.folder.ours().forEach(Location::delete);
            copies.forEach(
                    (name, bytes) -> writer.place(RunFolder.INPUTS).child(name).replace(out -> out.write(bytes)));
            // Last, since a folder with a record is promised to be resumable.
            Json.write(record.toStored(), writer.place(RunFolder.RECORD));
            writer.place(STARTING).delete();
            return writer;
        } catch (RuntimeException e) {
            writer.close();
            throw e;
        }
    }

    /** Takes over a run that was begun before, to do what {@code record} now asks. */
    public static RunWriter resume(RunFolder folder, RunRecord record) {
        RunWriter writer = new RunWriter(folder);
        try {
            // A run of format 1 gets its specification before it gets a checkpoint that only this format can read.
            if (!Json.read(writer.place(RunFolder.RECORD), JsonNode.class).has("specification")
                    || !folder.record().toStored().equals(record.toStored())) {
                Json.write(record.toStored(), writer.place(RunFolder.RECORD));
            }
            return writer;
        } catch (RuntimeException e) {
            writer.close();
            throw e;
        }
    }

    /** Other programs write a result.json too, and their folders must not pass for runs that may be overwritten. */
    private static boolean isWrittenByZhat(Location file) {
        return file.exists()
                && !file.isFolder()
                && new String(file.readBytes(), StandardCharsets.UTF_8).matches("(?s)\\{\\s*\"format\"\\s*:\\s*\\d.*");
    }

    public RunFolder folder() {
        return folder;
    }

    /** Writes the result, which marks the run as finished, and drops what failed attempts left. */
    public void finish(ResultJson result) {
        place(RunFolder.STAGING).delete();
        Json.write(result.json(), place(RunFolder.RESULT));
    }

    private Location place(String name) {
        return folder.location().child(name);
    }

    @Override
    public void close() {
        StoreFailure.write(place(LOCK), () -> lock.close());
    }
}
