package io.zhat.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Appends big-endian values; arrays and text follow their length. {@link StateReader} reads them in the same order. */
public final class StateWriter {
    private ByteBuffer buffer = ByteBuffer.allocate(256);

    public void writeInt(int value) {
        reserve(Integer.BYTES).putInt(value);
    }

    public void writeLong(long value) {
        reserve(Long.BYTES).putLong(value);
    }

    public void writeDouble(double value) {
        reserve(Double.BYTES).putDouble(value);
    }

    public void writeBoolean(boolean value) {
        reserve(1).put((byte) (value ? 1 : 0));
    }

    public void writeDoubles(double[] values) {
        writeInt(values.length);
        ByteBuffer target = reserve(Math.multiplyExact(Double.BYTES, values.length));
        for (double value : values) {
            target.putDouble(value);
        }
    }

    public void writeBytes(byte[] values) {
        writeInt(values.length);
        reserve(values.length).put(values);
    }

    public void writeText(String text) {
        writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    public <T> void writeList(List<T> items, Consumer<T> writeItem) {
        writeInt(items.size());
        items.forEach(writeItem);
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private ByteBuffer reserve(int bytes) {
        if (buffer.remaining() < bytes) {
            int needed = Math.addExact(buffer.position(), bytes);
            buffer = ByteBuffer.allocate(Math.max(needed, needed + needed / 2)).put(buffer.flip());
        }
        return buffer;
    }
}
