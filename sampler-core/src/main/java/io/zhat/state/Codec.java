package io.zhat.state;

import java.io.Serializable;

/** How the values of one type are encoded. Tasks can take it along. */
public record Codec<T>(Writer<T> writer, Reader<T> reader) implements Serializable {
    public static final Codec<Integer> INTEGER = new Codec<>((value, out) -> out.writeInt(value), StateReader::readInt);

    /** Appends a value. */
    @FunctionalInterface
    public interface Writer<T> extends Serializable {
        void write(T value, StateWriter out);
    }

    /** Returns a value that equals the one written, bit for bit. */
    @FunctionalInterface
    public interface Reader<T> extends Serializable {
        T read(StateReader in);
    }
}
