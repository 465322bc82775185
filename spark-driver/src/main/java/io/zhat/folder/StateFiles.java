package io.zhat.folder;

import io.zhat.run.SavedState;
import io.zhat.state.StateReader;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;

/** Reads the chains' states that tasks have left beside a run's checkpoints. */
public record StateFiles(Location run) implements Serializable {
    static final String ENDING = ".state";

    public StateReader read(SavedState state) {
        return new StateReader(bytes(state)
                .orElseThrow(() -> StoreFailure.reading(
                        file(state.file()), new IOException("a chain's state is missing or fails its checksum"))));
    }

    Location file(String name) {
        return run.child(RunFolder.CHECKPOINTS).child(name);
    }

    /** Returns a state, unless it is missing or fails its checksum. */
    Optional<byte[]> bytes(SavedState state) {
        Location file = file(state.file());
        try (Location.RandomReader in = file.openRandom()) {
            byte[] bytes = new byte[state.length()];
            in.readFully(state.offset(), bytes, bytes.length);
            return Optional.of(bytes).filter(read -> SealedFile.checksum(read, read.length) == state.checksum());
        } catch (IOException e) {
            if (!file.exists() || file.length() < state.offset() + state.length()) {
                return Optional.empty();
            }
            throw StoreFailure.reading(file, e);
        }
    }
}
