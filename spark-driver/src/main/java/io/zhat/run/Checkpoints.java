package io.zhat.run;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbered checkpoints of a run, each a new {@link SealedFile}. The last two are kept. */
public final class Checkpoints {
    private static final Pattern NAME = Pattern.compile("(\\d{1,9})\\.checkpoint");

    private final Location folder;
    private int number;
    private Set<String> latestFiles = Set.of();

    /** What a checkpoint holds. */
    public interface State {
        void write(StateWriter out);

        /** Returns the names of the files beside the checkpoints that this state refers to. */
        default Set<String> files() {
            return Set.of();
        }
    }

    public Checkpoints(RunFolder run) {
        folder = run.location().child(RunFolder.CHECKPOINTS);
    }

    /** Returns where tasks write the files that a state refers to. */
    public Location folder() {
        return folder;
    }

    /**
     * Returns the newest state that is whole, after which the next commit comes.
     *
     * @param faults lists the damaged or missing files that a state refers to
     * @param notice is told of each checkpoint that is passed over
     */
    public <S extends State> Optional<S> recover(
            Function<StateReader, S> read, Function<S, List<String>> faults, Consumer<String> notice) {
        TreeMap<Integer, Location> found = new TreeMap<>();
        for (Location file : folder.list()) {
            Matcher name = NAME.matcher(file.name());
            if (name.matches()) {
                found.put(Integer.valueOf(name.group(1)), file);
            }
        }
        number = found.isEmpty() ? 0 : found.lastKey();
        for (Location file : found.descendingMap().values()) {
            Optional<S> state = SealedFile.open(file).map(read);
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

    /** Writes the next checkpoint, and deletes all that neither it nor the one before needs. */
    public void commit(State state) {
        String digits = Integer.toString(++number);
        Location file = folder.child(
                "0".repeat(Math.max(0, 6 - digits.length())).concat(digits).concat(".checkpoint"));
        file.replace(SealedFile.of(state::write));
        Set<String> previousFiles = latestFiles;
        latestFiles = filesOf(file, state);
        for (Location other : folder.list()) {
            if (!latestFiles.contains(other.name()) && !previousFiles.contains(other.name())) {
                other.delete();
            }
        }
    }

    private static Set<String> filesOf(Location checkpoint, State state) {
        Set<String> files = new HashSet<>(state.files());
        files.add(checkpoint.name());
        return files;
    }
}
