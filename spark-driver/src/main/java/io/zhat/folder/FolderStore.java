package io.zhat.folder;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.evidence.PilotMemory;
import io.zhat.parquet.ParquetFiles;
import io.zhat.run.Checkpoint;
import io.zhat.run.Monitor;
import io.zhat.run.SavedState;
import io.zhat.run.Store;
import io.zhat.stan.data.Table;
import io.zhat.state.StateReader;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.task.Runner;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The store of a run whose {@link RunWriter} is held. Tasks write under {@code staging/} with names of their own, and
 * only the driver moves files into {@code draws/}, so a second attempt of a task never adds a draw.
 */
public final class FolderStore implements Store {
    private final RunFolder folder;
    private final Runner runner;
    private final Monitor monitor;
    private final double checkpointSeconds;
    private final Checkpoints checkpoints;

    /** The runner's tasks verify checksums, so that no file passes through the driver. */
    public FolderStore(RunFolder folder, Runner runner, Monitor monitor, double checkpointSeconds) {
        this.folder = folder;
        this.runner = runner;
        this.monitor = monitor;
        this.checkpointSeconds = checkpointSeconds;
        checkpoints = new Checkpoints(folder);
    }

    @Override
    public TaskFiles forTasks() {
        return new TaskFiles(folder.location());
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
        return checkpoints.recover(read, this::damaged, monitor::warn);
    }

    @Override
    public void commit(Checkpoint checkpoint) {
        checkpoints.commit(checkpoint);
    }

    private List<String> damaged(Checkpoint checkpoint) {
        TaskFiles files = forTasks();
        List<SavedState> states = checkpoint.states();
        List<String> damaged = damaged(
                "verify the states",
                states.size(),
                i -> files.bytes(states.get(i)).isPresent()
                        ? ""
                        : files.fileOf(states.get(i)).toString());
        return damaged.isEmpty() ? damaged(checkpoint.draws()) : damaged;
    }

    @Override
    public List<String> damaged(List<DrawsFile> draws) {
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
        return PilotFiles.in(folder.location().child(RunFolder.CHECKPOINTS), checkpointSeconds, monitor::warn);
    }

    @Override
    public StoredDraws publish(Table table, DrawsIndex index) {
        // Until now, a run that is being extended has kept its earlier result and draws.
        Location run = folder.location();
        Stream.of(run.child(RunFolder.RESULT), run.child(RunFolder.REPORT), folder.index(table))
                .forEach(Location::delete);
        folder.ours().stream().filter(export -> export.name().endsWith(".csv")).forEach(Location::delete);
        Location target = folder.folder(table);
        Set<String> wanted = index.files().stream().map(DrawsFile::name).collect(Collectors.toSet());
        target.list().stream().filter(file -> !wanted.contains(file.name())).forEach(Location::delete);
        // A move that a store does by copying may have been cut short. Its source is then still here.
        run.child(RunFolder.STAGING).list().stream()
                .filter(file -> wanted.contains(file.name()))
                .forEach(file -> file.moveTo(target.child(file.name())));
        Json.write(index, folder.index(table));
        return ParquetFiles.in(target, index);
    }
}
