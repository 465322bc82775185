package io.zhat.folder;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.model.BadInputException;
import io.zhat.store.FolderLock;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.LockLost;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The one driver's right to change a run folder, until it is closed. Only the files at the top of the folder have names
 * that two drivers use, and the lock guards those. Any other file has a name of its own, so a driver that has lost the
 * run cannot hit its successor's.
 */
public final class RunWriter implements AutoCloseable {
    private static final String STARTING = ".zhat-starting";

    /** As {@code Inputs} names its copies. */
    private static final Pattern COPY = Pattern.compile("\\d+-\\p{XDigit}{16}-.*");

    private final FolderLock lock;
    private final RunFolder folder;
    private final RunRecord record;
    private boolean replacesRun;

    private RunWriter(Location location, RunRecord record) {
        this.record = record;
        lock = location.tryLock()
                .orElseThrow(() -> new BadInputException(
                        "another zhat is writing " + location + "; wait for it to end, or choose another --out"));
        folder = new RunFolder(lock.folder());
    }

    private static RunWriter open(Location location, RunRecord record, Consumer<RunWriter> preparation) {
        RunWriter writer = new RunWriter(location, record);
        try {
            preparation.accept(writer);
            return writer;
        } catch (RuntimeException e) {
            try (writer) {
                throw writer.explain(e);
            }
        }
    }

    /** Refuses a place where {@link #create} would lose something, and changes nothing. */
    public static void checkFree(Location location, boolean overwrite) {
        List<String> names = location.names();
        // A remote store refuses such a place itself, and is spared the question.
        if (!location.isRemote() && location.exists() && !location.isFolder()) {
            throw new BadInputException("--out " + location + " is a file, not a folder");
        }
        checkFree(location, names, overwrite);
    }

    private static void checkFree(Location location, List<String> names, boolean overwrite) {
        List<String> taken = names.stream().filter(RunFolder::isOurs).toList();
        boolean isRun = !taken.isEmpty()
                && Stream.of(new RunFolder(location).recordFile(), location.child(RunFolder.RESULT))
                        .anyMatch(RunWriter::isWrittenByZhat);
        if (isRun && !overwrite) {
            throw new BadInputException(
                    location
                            + " already holds a run. Choose another --out, add --overwrite to replace it, or go on with `zhat resume`.");
        }
        if (!isRun && !taken.isEmpty() && !wasKilledAsItBegan(location, names, taken)) {
            throw new BadInputException(location + " is not a run, but holds " + taken.get(0)
                    + ", which a run would replace. Choose another --out.");
        }
    }

    /** Such a run has left copies of its inputs and nothing else, or a mark if it was replacing another. */
    private static boolean wasKilledAsItBegan(Location location, List<String> names, List<String> taken) {
        Location inputs = location.child(RunFolder.INPUTS);
        return names.stream().anyMatch(name -> name.startsWith(STARTING))
                || (taken.equals(List.of(RunFolder.INPUTS))
                        && inputs.isFolder()
                        && inputs.names().stream().allMatch(COPY.asMatchPredicate()));
    }

    /**
     * Begins a run.
     *
     * @param copies the bytes of the input files, by the names that {@code record} gives their copies
     */
    public static RunWriter create(Location location, boolean overwrite, RunRecord record, Map<String, byte[]> copies) {
        return open(location, record, writer -> writer.begin(overwrite, copies));
    }

    private void begin(boolean overwrite, Map<String, byte[]> copies) {
        Location run = folder.location();
        List<String> found = run.names();
        checkFree(run, found, overwrite);
        replacesRun = found.stream().anyMatch(RunFolder::isOurs);
        Location mark = run.child(STARTING + "-" + UniqueName.next());
        Location inputs = run.child(RunFolder.INPUTS);
        try {
            if (replacesRun) {
                mark.write(out -> {});
            }
            clear(found);
            copies.forEach((name, bytes) -> inputs.child(name).write(out -> out.write(bytes)));
            // Last, since a folder with a record is promised to be resumable.
            Json.write(record.toStored(), run.child(RunFolder.RECORD));
        } catch (LockLost e) {
            // The successor may be resuming this very run.
            if (!folder.isBegun()
                    || !folder.record()
                            .contents()
                            .inputs()
                            .equals(record.contents().inputs())) {
                copies.keySet().forEach(name -> inputs.child(name).delete());
            }
            if (folder.isBegun()) {
                mark.delete();
            }
            throw e;
        }
        if (replacesRun) {
            mark.delete();
        }
    }

    /** Deletes what of an earlier run could be taken for this one's. The many other files are left to tasks. */
    private void clear(List<String> found) {
        Location run = folder.location();
        List<Location> earlier = new ArrayList<>();
        if (replacesRun) {
            // The record goes first, so that nobody resumes the run whose files are being deleted.
            run.withdraw(Stream.concat(Stream.of(RunFolder.RECORD), RunFolder.outputsAmong(found).stream())
                    .toList());
            run.child(RunFolder.CHECKPOINTS).list().stream()
                    .filter(file -> !file.name().endsWith(StateFiles.ENDING))
                    .forEach(earlier::add);
            earlier.addAll(run.child(RunFolder.INPUTS).list());
        }
        found.stream().filter(name -> name.startsWith(STARTING)).map(run::child).forEach(earlier::add);
        if (!earlier.isEmpty()) {
            run.checkLock();
            earlier.forEach(Location::delete);
        }
    }

    /**
     * Takes over a run that was begun before.
     *
     * @param asked the run's record as it was read before the lock was taken, with what {@code resume} changes in it
     * @param record the same with what the model has added
     */
    public static RunWriter resume(RunFolder folder, RunRecord asked, RunRecord record) {
        return open(folder.location(), record, writer -> writer.goOn(asked));
    }

    private void goOn(RunRecord asked) {
        RunRecord now = folder.record();
        if (!now.source().equals(asked.source()) || !now.contents().equals(asked.contents())) {
            throw new BadInputException("another zhat has changed " + folder + " while this one was starting");
        }
        // This refuses to undo what another zhat has extended meanwhile.
        now.extendedTo(asked.specification());
        Location file = folder.location().child(RunFolder.RECORD);
        // A run of format 1 gets its specification before it gets a checkpoint that only this format can read.
        if (!file.exists()
                || !Json.read(file, JsonNode.class).has("specification")
                || !now.toStored().equals(record.toStored())) {
            Json.write(record.toStored(), file);
        }
    }

    /** Other programs write a result.json too, and their folders must not pass for runs that may be overwritten. */
    private static boolean isWrittenByZhat(Location file) {
        return file.exists()
                && !file.isFolder()
                && new String(file.readBytes(), StandardCharsets.UTF_8).matches("(?s)\\{\\s*\"format\"\\s*:\\s*\\d.*");
    }

    /** Returns the folder, as reached through the lock. */
    public RunFolder folder() {
        return folder;
    }

    /** Returns what {@code run.json} now says. */
    public RunRecord record() {
        return record;
    }

    /** Returns whether the draws and states of an earlier run may still be in the folder. */
    public boolean replacesRun() {
        return replacesRun;
    }

    /** Returns a failure as it is to be reported. Any failure follows from the loss of the run, if there was one. */
    public RuntimeException explain(RuntimeException failure) {
        try {
            folder.location().checkLock();
            return failure;
        } catch (LockLost lost) {
            return lost;
        } catch (StoreFailure unknown) {
            return failure;
        }
    }

    /** Writes the result, which marks the run as finished. */
    public void finish(ResultJson result) {
        Json.write(result.json(), folder.location().child(RunFolder.RESULT));
    }

    @Override
    public void close() {
        lock.close();
    }
}
