package io.zhat.sampling;

import io.zhat.run.SealedFile;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.task.Work;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;

/**
 * How far a chain has come, and where a task put its state. The state itself never passes through the driver.
 *
 * @param file a file beside the checkpoints; empty if the chain has not started
 */
record ChainMark(int chain, int draws, int warmup, Work work, String file, long offset, int length, int checksum)
        implements Serializable {
    static ChainMark unstarted(int chain) {
        return new ChainMark(chain, 0, 0, Work.NONE, "", 0, 0, 0);
    }

    static ChainMark read(StateReader in) {
        return new ChainMark(
                in.readInt(),
                in.readInt(),
                in.readInt(),
                Work.read(in),
                in.readText(),
                in.readLong(),
                in.readInt(),
                in.readInt());
    }

    void write(StateWriter out) {
        out.writeInt(chain);
        out.writeInt(draws);
        out.writeInt(warmup);
        work.write(out);
        out.writeText(file);
        out.writeLong(offset);
        out.writeInt(length);
        out.writeInt(checksum);
    }

    boolean hasStarted() {
        return !file.isEmpty();
    }

    boolean isIntact(Location folder) {
        return !hasStarted() || bytes(folder).isPresent();
    }

    /** Returns the state, which begins with the {@link Adaptation} and the {@link Moments}. */
    StateReader open(Location folder) {
        return new StateReader(bytes(folder)
                .orElseThrow(() -> StoreFailure.reading(
                        folder.child(file),
                        new IOException("the state of chain " + (chain + 1) + " is missing or fails its checksum"))));
    }

    private Optional<byte[]> bytes(Location folder) {
        Location location = folder.child(file);
        if (!location.exists() || location.length() < offset + length) {
            return Optional.empty();
        }
        try (Location.RandomReader in = location.openRandom()) {
            byte[] bytes = new byte[length];
            in.readFully(offset, bytes, length);
            return SealedFile.checksum(bytes, length) == checksum ? Optional.of(bytes) : Optional.empty();
        } catch (IOException e) {
            throw StoreFailure.reading(location, e);
        }
    }
}
