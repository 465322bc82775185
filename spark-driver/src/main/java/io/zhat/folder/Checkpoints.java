package io.zhat.folder;

import io.zhat.run.Checkpoint;
import io.zhat.run.SavedState;
import io.zhat.state.StateReader;
import io.zhat.store.Location;
import io.zhat.store.UniqueName;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The numbered checkpoints of a run, each a new {@link SealedFile}. The last two are kept. */
final class Checkpoints {
    private static final Pattern NAME = Pattern.compile("(\\d{1,9})(-\\w+)?\\.checkpoint");

    private final RunFolder run;
    private final Location folder;
    private int number;
    private Set<String> latestFiles = Set.of();
    private Set<String> previousFiles = Set.of();
    private boolean hasCommitted;

    Checkpoints(RunFolder run) {
        this.run = run;
        folder = run.location().child(RunFolder.CHECKPOINTS);
    }

    /** Returns the body of the newest checkpoint that is whole, whatever has become of its files. */
    Optional<StateReader> newest() {
        return found().descendingMap().values().stream()
                .map(this::open)
                .flatMap(Optional::stream)
                .findFirst();
    }

    /**
     * Returns the newest state that is whole, after which the next commit comes.
     *
     * @param faults lists the damaged or missing files that a state refers to
     * @param notice is told of each checkpoint that is passed over
     */
    <S extends Checkpoint> Optional<S> recover(
            Function<StateReader, S> read, Function<S, List<String>> faults, Consumer<String> notice) {
        NavigableMap<Integer, Location> found = found();
        number = found.isEmpty() ? 0 : found.lastKey();
        for (Location file : found.descendingMap().values()) {
            Optional<S> state = open(file).map(read);
            List<String> damaged = state.map(faults).orElse(List.of(file.toString()));
            if (damaged.isEmpty()) {
                latestFiles = filesOf(file, state.orElseThrow());
                return state;
            }
            notice.accept(damaged.get(0) + " is missing or fails its checksum, so the run goes on from "
                    + (file.equals(found.firstEntry().getValue())
                            ? "its beginning."
                            : "the checkpoint before " + file.name() + "."));
        }
        return Optional.empty();
    }

    /** Writes the next checkpoint and deletes the one before the last. Returns the states that only that one needed. */
    List<String> commit(Checkpoint state) {
        String digits = Integer.toString(++number);
        Location file = folder.child(
                "0".repeat(Math.max(0, 6 - digits.length())) + digits + "-" + UniqueName.next() + ".checkpoint");
        file.replace(SealedFile.of(state::write));
        Set<String> oldest = previousFiles;
        previousFiles = latestFiles;
        latestFiles = filesOf(file, state);
        hasCommitted = true;
        oldest.stream().filter(NAME.asMatchPredicate()).map(folder::child).forEach(Location::delete);
        return oldest.stream()
                .filter(name -> name.endsWith(StateFiles.ENDING) && !needs(name))
                .toList();
    }

    /** Returns whether a file may be part of the last two checkpoints, which is known for sure only after a commit. */
    boolean needs(String name) {
        return latestFiles.contains(name) || previousFiles.contains(name) || (!hasCommitted && number > 0);
    }

    private NavigableMap<Integer, Location> found() {
        NavigableMap<Integer, Location> found = new TreeMap<>();
        for (Location file : folder.list()) {
            Matcher name = NAME.matcher(file.name());
            if (name.matches()) {
                found.put(Integer.valueOf(name.group(1)), file);
            }
        }
        return found;
    }

    private Optional<StateReader> open(Location file) {
        return SealedFile.open(file, body -> Format1.checkpoint(run.record().specification(), body));
    }

    private static Set<String> filesOf(Location checkpoint, Checkpoint state) {
        return Stream.concat(
                        Stream.of(checkpoint.name()), state.states().stream().map(SavedState::file))
                .collect(Collectors.toSet());
    }
}
