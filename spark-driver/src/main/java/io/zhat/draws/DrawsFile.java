package io.zhat.draws;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * A finished Parquet file.
 *
 * @param checksum the CRC-32C of the whole file
 * @param stretches whose rows it holds, in order
 */
public record DrawsFile(String name, long bytes, int checksum, List<Stretch> stretches) implements Serializable {
    /** Consecutive rows of one chain, which is counted from 0. */
    public record Stretch(int chain, int rows) implements Serializable {}

    public static DrawsFile read(StateReader in) {
        return new DrawsFile(
                in.readText(), in.readLong(), in.readInt(), in.readList(() -> new Stretch(in.readInt(), in.readInt())));
    }

    public void write(StateWriter out) {
        out.writeText(name);
        out.writeLong(bytes);
        out.writeInt(checksum);
        out.writeList(stretches, stretch -> {
            out.writeInt(stretch.chain());
            out.writeInt(stretch.rows());
        });
    }

    /** Returns whether {@code file} is still, byte for byte, what was written. */
    public boolean matches(Location file) {
        if (!file.exists() || file.length() != bytes) {
            return false;
        }
        try (CheckedInputStream in = new CheckedInputStream(file.open(), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return (int) in.getChecksum().getValue() == checksum;
        } catch (IOException e) {
            throw StoreFailure.reading(file, e);
        }
    }
}
