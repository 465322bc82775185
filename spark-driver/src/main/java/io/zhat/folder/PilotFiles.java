package io.zhat.folder;

import io.zhat.pilot.PilotMemory;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import io.zhat.store.UniqueName;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The outcomes of a pilot's slow tasks, as files beside the checkpoints. No checkpoint names them, so they are cleared
 * away at the end of the run.
 *
 * @param found the name of the file that an earlier driver left for each key
 * @param fromMillis the time of day before which nothing is kept, since a pilot that ends so soon is cheap to repeat
 */
record PilotFiles(Location folder, Map<String, String> found, double leastSeconds, double fromMillis)
        implements PilotMemory {
    /** Another release may explore in another way, and so repeats the tasks. */
    private static final String ENDING = "." + Version.release() + "-" + Version.FORMAT + ".pilot";

    /** A pilot has up to about so many tasks, and all the quick ones together may be lost. */
    private static final int TASKS = 1000;

    /** Takes over the files that are whole, and tells {@code notice} of the others. */
    static PilotFiles in(Location folder, double checkpointSeconds, Consumer<String> notice) {
        Map<String, String> found = new HashMap<>();
        for (Location file : folder.list()) {
            String name = file.name();
            if (name.endsWith(ENDING) && open(file).isPresent()) {
                found.put(name.substring(0, name.indexOf('.')), name);
            } else if (name.endsWith(ENDING)) {
                notice.accept(file + " fails its checksum, so that part of the pilot is made again.");
            }
        }
        return new PilotFiles(
                folder,
                Map.copyOf(found),
                checkpointSeconds / TASKS,
                System.currentTimeMillis() + 1000 * checkpointSeconds / 2);
    }

    private static Optional<StateReader> open(Location file) {
        return SealedFile.open(file, body -> body);
    }

    @Override
    public Optional<StateReader> recall(String key) {
        return Optional.ofNullable(found.get(key)).map(folder::child).flatMap(PilotFiles::open);
    }

    @Override
    public void offer(String key, double seconds, Consumer<StateWriter> outcome) {
        if (seconds >= leastSeconds && System.currentTimeMillis() >= fromMillis) {
            // Two attempts of a task may write at once.
            folder.child(key + "." + UniqueName.next() + ENDING).replace(SealedFile.of(outcome));
        }
    }
}
