package io.zhat.draws;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The draws that one task stored: a Parquet file in a run folder, or its like in memory.
 *
 * @param checksum the CRC-32C of the whole file; with {@code bytes}, 0 in memory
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

    /** Returns the same rows under other chain numbers. */
    public DrawsFile renumbered(IntUnaryOperator chains) {
        return new DrawsFile(
                name,
                bytes,
                checksum,
                stretches.stream()
                        .map(old -> new Stretch(chains.applyAsInt(old.chain()), old.rows()))
                        .toList());
    }
}
