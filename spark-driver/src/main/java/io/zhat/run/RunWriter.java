package io.zhat.run;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.model.BadInputException;
import io.zhat.spark.SparkJobs;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The one driver's right to change a run folder, until it is closed. Tasks write under {@link #staging()} with names of
 * their own, and only the driver moves files into {@code draws/}, so a second attempt of a task never adds a draw.
 */
public final class RunWriter implements AutoCloseable {
    private static final String LOCK = ".zhat-lock";
    private static final String REPORT = "report.html";
    private static final String STAGING = "staging";
    private static final String STARTING = ".zhat-starting";

    /** Whatever else a folder holds is the user's, and is never deleted. */
    private static final Pattern OURS = Pattern.compile(
            "(run|result|draws|warmup)\\.json|inputs|draws|warmup|staging|checkpoints|report\\.html|draws\\.csv|chain-\\d+\\.csv");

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
        List<Location> taken = ours(location);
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
            ours(location).forEach(Location::delete);
            copies.forEach(
                    (name, bytes) -> writer.place(RunFolder.INPUTS).child(name).replace(out -> out.write(bytes)));
            // Last, since a folder with a record is promised to be resumable.
            Json.write(record, writer.place(RunFolder.RECORD));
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
            if (!folder.record().equals(record)) {
                Json.write(record, writer.place(RunFolder.RECORD));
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

    private static List<Location> ours(Location location) {
        return location.list().stream()
                .filter(entry -> OURS.matcher(entry.name()).matches())
                .toList();
    }

    public RunFolder folder() {
        return folder;
    }

    /** Returns where tasks write their draws. */
    public Location staging() {
        return place(STAGING);
    }

    /** Makes {@code draws/} hold exactly these files, which tasks wrote under {@link #staging()}, and indexes them. */
    public StoredDraws publishDraws(DrawsIndex index) {
        return publish(RunFolder.DRAWS, index);
    }

    public StoredDraws publishWarmup(DrawsIndex index) {
        return publish(RunFolder.WARMUP, index);
    }

    private StoredDraws publish(String name, DrawsIndex index) {
        // Until now, a run that is being extended has kept its earlier result and draws.
        Stream.of(RunFolder.RESULT, REPORT, name.concat(RunFolder.INDEX))
                .map(this::place)
                .forEach(Location::delete);
        ours(folder.location()).stream()
                .filter(export -> export.name().endsWith(".csv"))
                .forEach(Location::delete);
        Location target = place(name);
        Set<String> wanted = index.files().stream().map(DrawsFile::name).collect(Collectors.toSet());
        target.list().stream().filter(file -> !wanted.contains(file.name())).forEach(Location::delete);
        // A move that a store does by copying may have been cut short. Its source is then still here.
        staging().list().stream()
                .filter(file -> wanted.contains(file.name()))
                .forEach(file -> file.moveTo(target.child(file.name())));
        Json.write(index, place(name + RunFolder.INDEX));
        return new StoredDraws(target, index);
    }

    /** Returns those of the files, published or not, that are missing or fail their checksums. Executors read them. */
    public List<String> damaged(List<DrawsFile> files, SparkJobs jobs) {
        List<Location> folders = List.of(staging(), place(RunFolder.DRAWS), place(RunFolder.WARMUP));
        List<String> verdicts = jobs.run("verify the draws", files.size(), index -> {
            DrawsFile file = files.get(index);
            Optional<Location> found = folders.stream()
                    .map(folder -> folder.child(file.name()))
                    .filter(Location::exists)
                    .findFirst();
            return found.filter(file::matches).isPresent()
                    ? ""
                    : found.map(Location::toString).orElse(file.name());
        });
        return verdicts.stream().filter(verdict -> !verdict.isEmpty()).toList();
    }

    /** Writes the result, which marks the run as finished, and drops what failed attempts left. */
    public void finish(RunResult result) {
        staging().delete();
        Json.write(result.json(), place(RunFolder.RESULT));
    }

    private Location place(String name) {
        return folder.location().child(name);
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw StoreFailure.writing(place(LOCK), e);
        }
    }
}
