package io.zhat.folder;

import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawsLayout;
import io.zhat.parquet.DrawsWriter;
import io.zhat.run.SavedState;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import io.zhat.state.StateReader;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/** A run folder as tasks see it. Each writes one file of draws, and one with the states of all its chains. */
public record TaskFiles(Location run) implements TaskStore {
    @Override
    public DrawSink draws(Store.Table table, DrawsLayout layout) {
        return new DrawsWriter(run.child(RunFolder.STAGING), layout, table.label());
    }

    @Override
    public StateSink states() {
        Location file = run.child(RunFolder.CHECKPOINTS).child(UniqueName.next().concat(".state"));
        OutputStream out = new BufferedOutputStream(StoreFailure.tryWriting(file, file::create));
        return new StateSink() {
            private long offset;

            @Override
            public SavedState add(byte[] state) {
                StoreFailure.write(file, () -> out.write(state));
                offset += state.length;
                return new SavedState(
                        file.name(), offset - state.length, state.length, SealedFile.checksum(state, state.length));
            }

            @Override
            public void close() {
                StoreFailure.write(file, out::close);
            }
        };
    }

    @Override
    public StateReader read(SavedState state) {
        return new StateReader(bytes(state)
                .orElseThrow(() -> StoreFailure.reading(
                        fileOf(state), new IOException("a chain's state is missing or fails its checksum"))));
    }

    Location fileOf(SavedState state) {
        return run.child(RunFolder.CHECKPOINTS).child(state.file());
    }

    /** Returns a state, unless it is missing or fails its checksum. */
    Optional<byte[]> bytes(SavedState state) {
        Location file = fileOf(state);
        if (!file.exists() || file.length() < state.offset() + state.length()) {
            return Optional.empty();
        }
        try (Location.RandomReader in = file.openRandom()) {
            byte[] bytes = new byte[state.length()];
            in.readFully(state.offset(), bytes, bytes.length);
            return Optional.of(bytes).filter(read -> SealedFile.checksum(read, read.length) == state.checksum());
        } catch (IOException e) {
            throw StoreFailure.reading(file, e);
        }
    }
}
