package io.zhat.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Reads what a {@link StateWriter} wrote. Whoever stores the bytes guards them with a checksum. */
public final class StateReader {
    private final ByteBuffer buffer;

    public StateReader(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes);
    }

    public int readInt() {
        return buffer.getInt();
    }

    public long readLong() {
        return buffer.getLong();
    }

    public double readDouble() {
        return buffer.getDouble();
    }

    public boolean readBoolean() {
        return buffer.get() != 0;
    }

    public double[] readDoubles() {
        double[] values = new double[readInt()];
        Arrays.setAll(values, i -> buffer.getDouble());
        return values;
    }

    public byte[] readBytes() {
        byte[] values = new byte[readInt()];
        buffer.get(values);
        return values;
    }

    /** Returns all that has not been read. */
    public byte[] readRest() {
        byte[] rest = new byte[buffer.remaining()];
        buffer.get(rest);
        return rest;
    }

    public String readText() {
        return new String(readBytes(), StandardCharsets.UTF_8);
    }

    public <T> List<T> readList(Supplier<T> readItem) {
        int size = readInt();
        List<T> items = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            items.add(readItem.get());
        }
        return items;
    }
}
