package io.zhat.run;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/**
 * Where a task put a chain's state, which in a run folder never passes through the driver.
 *
 * @param file a file beside the checkpoints, or empty
 * @param held the state itself, in a store that has no files
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SavedState(String file, long offset, int length, int checksum, byte[] held) implements Serializable {
    public static final SavedState NONE = new SavedState("", 0, 0, 0);

    public SavedState(String file, long offset, int length, int checksum) {
        this(file, offset, length, checksum, new byte[0]);
    }

    public static SavedState read(StateReader in) {
        return new SavedState(in.readText(), in.readLong(), in.readInt(), in.readInt());
    }

    public void write(StateWriter out) {
        out.writeText(file);
        out.writeLong(offset);
        out.writeInt(length);
        out.writeInt(checksum);
    }

    public boolean exists() {
        return length > 0;
    }
}
