package io.zhat.folder;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.parquet.ParquetFiles;
import io.zhat.pilot.PilotMemory;
import io.zhat.run.Checkpoint;
import io.zhat.run.Monitor;
import io.zhat.run.SavedState;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import io.zhat.stan.data.Table;
import io.zhat.state.StateReader;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.LockLost;
import io.zhat.store.UniqueName;
import io.zhat.task.Cancellation;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The store of a run whose {@link RunWriter} is held. Tasks write files under names of their own and delete those that
 * are no longer needed, so the driver's requests for a job are the same however many tasks it has. A file counts once a
 * checkpoint or an index names it, and {@link #settle} deletes the rest, so a second attempt of a task never adds a draw.
 */
public final class FolderStore implements Store {
    /** So many requests to a store take about as long as it takes to start a job. */
    private static final int FILES_PER_TASK = 8;

    /** What a task does to one file. */
    private interface Chore extends Serializable {
        void doTo(String name);
    }

    private final RunFolder folder;
    private final Runner runner;
    private final Monitor monitor;
    private final double checkpointSeconds;
    private final Checkpoints checkpoints;
    private final Map<Table, DrawsIndex> published = new EnumMap<>(Table.class);

    private final List<String> unneededStates = new ArrayList<>();
    private @Nullable TaskFiles taskFiles;

    /** The runner's tasks verify, move and delete files, so that none passes through the driver. */
    public FolderStore(RunFolder folder, Runner runner, Monitor monitor, double checkpointSeconds) {
        this.folder = folder;
        this.runner = runner;
        this.monitor = monitor;
        this.checkpointSeconds = checkpointSeconds;
        checkpoints = new Checkpoints(folder);
    }

    @Override
    public TaskStore forTasks() {
        if (taskFiles == null) {
            Location permit = place(RunFolder.CHECKPOINTS).child(UniqueName.next() + TaskFiles.PERMIT);
            permit.write(out -> {});
            try {
                folder.location().checkLock();
            } catch (LockLost e) {
                permit.delete();
                throw e;
            }
            taskFiles = new TaskFiles(
                    folder.location(), permit, folder.location().names().contains(RunFolder.RESULT));
        }
        return taskFiles;
    }

    @Override
    public <R extends Serializable> List<R> write(Runner tasks, String name, int count, Writing<R> task) {
        TaskStore out = forTasks();
        StateFiles states = new StateFiles(folder.location());
        List<String> unneeded = List.copyOf(unneededStates);
        unneededStates.clear();
        return tasks.run(name, count, index -> {
            for (int i = index; i < unneeded.size(); i += count) {
                states.file(unneeded.get(i)).delete();
            }
            return task.run(index, out);
        });
    }

    @Override
    public double checkpointSeconds() {
        return checkpointSeconds;
    }

    @Override
    public boolean isDurable() {
        return true;
    }

    @Override
    public <S extends Checkpoint> Optional<S> recover(Function<StateReader, S> read) {
        return folder.location().names().contains(RunFolder.CHECKPOINTS)
                ? checkpoints.recover(read, this::damaged, monitor::warn)
                : Optional.empty();
    }

    @Override
    public void commit(Checkpoint checkpoint) {
        unneededStates.addAll(checkpoints.commit(checkpoint));
    }

    private List<String> damaged(Checkpoint checkpoint) {
        StateFiles files = new StateFiles(folder.location());
        List<SavedState> states = checkpoint.states();
        List<String> damaged = damaged(
                "verify the states",
                states.size(),
                i -> files.bytes(states.get(i)).isPresent()
                        ? ""
                        : files.file(states.get(i).file()).toString());
        return damaged.isEmpty() ? damaged(checkpoint.draws()) : damaged;
    }

    @Override
    public List<String> damaged(List<DrawsFile> draws) {
        if (draws.isEmpty()) {
            return List.of();
        }
        ParquetFiles files = folder.files();
        return damaged(
                "verify the draws",
                draws.size(),
                i -> files.isIntact(draws.get(i))
                        ? ""
                        : files.find(draws.get(i)).toString());
    }

    private List<String> damaged(String job, int count, Runner.Piece<String> placeIfDamaged) {
        return runner.run(job, count, placeIfDamaged).stream()
                .filter(place -> !place.isEmpty())
                .toList();
    }

    @Override
    public PilotMemory pilotMemory() {
        return PilotFiles.in(place(RunFolder.CHECKPOINTS), checkpointSeconds, monitor::warn);
    }

    @Override
    public StoredDraws publish(Table table, DrawsIndex index) {
        List<String> found = folder.location().names();
        withdrawResult(found);
        Location target = folder.folder(table);

        if (found.contains(RunFolder.STAGING)) {
            Location staging = place(RunFolder.STAGING);
            List<String> staged =
                    staging.names().stream().filter(namesIn(index)::contains).toList();
            forEach("move the draws", staged, name -> move(staging.child(name), target.child(name)));
        }
        published.put(table, index);
        Json.write(index, folder.index(table));
        return ParquetFiles.in(target, index);
    }

    private static Set<String> namesIn(DrawsIndex index) {
        return index.files().stream().map(DrawsFile::name).collect(Collectors.toSet());
    }

    /** Returns a table that this sitting has published. */
    public Optional<StoredDraws> published(Table table) {
        return Optional.ofNullable(published.get(table)).map(index -> ParquetFiles.in(folder.folder(table), index));
    }

    /** A run that is being extended keeps its earlier result until it has new draws. */
    private void withdrawResult(List<String> found) {
        if (published.isEmpty()) {
            folder.location().withdraw(RunFolder.outputsAmong(found));
            if (found.stream().anyMatch(name -> RunFolder.isOurs(name) && name.endsWith(".csv"))) {
                monitor.warn("The CSV exports in " + folder
                        + " held the earlier draws, and are deleted. `zhat export` writes them anew.");
            }
        }
    }

    /** Another attempt may have moved the file, or begun to copy it. */
    private static void move(Location source, Location target) {
        if (source.exists() && !source.moveTo(target) && target.length() != source.length()) {
            target.replace(source::copyTo);
        }
    }

    /** Stops tasks from adding files, and deletes all that is neither published nor part of a checkpoint. */
    public void settle() {
        if (taskFiles != null) {
            taskFiles.permit().delete();
            taskFiles = null;
        }
        Predicate<String> isPermit = name -> name.endsWith(TaskFiles.PERMIT);
        // The tasks of an earlier driver may write until its permit is gone.
        while (sweep(place(RunFolder.CHECKPOINTS), isPermit.negate().and(checkpoints::needs)).stream()
                .anyMatch(isPermit)) {
            Cancellation.check();
        }
        List<String> found = folder.location().names();
        withdrawResult(found);
        if (found.contains(RunFolder.STAGING)) {
            keepOnly(place(RunFolder.STAGING), Set.of());
        }
        for (Table table : Table.values()) {
            if (found.contains(table.label())) {
                keepOnly(
                        folder.folder(table),
                        published(table).map(draws -> namesIn(draws.index())).orElse(Set.of()));
            }
        }
    }

    private void keepOnly(Location part, Set<String> wanted) {
        sweep(part, wanted::contains);
        if (wanted.isEmpty()) {
            part.prune();
        }
    }

    /** Returns the names that it has deleted. */
    private List<String> sweep(Location part, Predicate<String> needed) {
        List<String> unneeded = part.names().stream().filter(needed.negate()).toList();
        if (!unneeded.isEmpty()) {
            part.checkLock();
            forEach("delete unneeded files", unneeded, name -> part.child(name).delete());
        }
        return unneeded;
    }

    private void forEach(String job, List<String> names, Chore chore) {
        int tasks = folder.location().isRemote() ? Math.min(runner.width(), names.size() / FILES_PER_TASK) : 0;
        if (tasks < 2) {
            names.forEach(chore::doTo);
            return;
        }
        runner.run(job, tasks, task -> {
            for (int i = task; i < names.size(); i += tasks) {
                chore.doTo(names.get(i));
            }
            return task;
        });
    }

    private Location place(String name) {
        return folder.location().child(name);
    }
}
