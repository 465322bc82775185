package io.zhat.folder;

import io.zhat.model.BadInputException;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32C;

/** A file of state that ends in a checksum. It needs nothing atomic of the store: it either is whole or is seen not to be. */
public final class SealedFile {
    private static final long MAGIC =
            ByteBuffer.wrap("zhatckpt".getBytes(StandardCharsets.US_ASCII)).getLong();

    private SealedFile() {}

    /** Returns the bytes of a file with this body. */
    public static Location.Content of(Consumer<StateWriter> body) {
        StateWriter out = new StateWriter();
        out.writeLong(MAGIC);
        out.writeInt(Version.FORMAT);
        body.accept(out);
        byte[] bytes = out.toBytes();
        return stream -> {
            stream.write(bytes);
            stream.write(ByteBuffer.allocate(Integer.BYTES)
                    .putInt(checksum(bytes, bytes.length))
                    .array());
        };
    }

    /** Returns the body, unless the file is cut short or corrupt. A body of format 1 is migrated first. */
    public static Optional<StateReader> open(Location file, UnaryOperator<byte[]> fromFormat1) {
        byte[] bytes = file.readBytes();
        int length = bytes.length - Integer.BYTES;
        if (length < Long.BYTES + Integer.BYTES || ByteBuffer.wrap(bytes).getInt(length) != checksum(bytes, length)) {
            return Optional.empty();
        }
        StateReader in = new StateReader(bytes);
        if (in.readLong() != MAGIC) {
            return Optional.empty();
        }
        int format = in.readInt();
        if (format > Version.FORMAT) {
            throw new BadInputException(file + " has format " + format + ", and zhat " + Version.release()
                    + " reads format " + Version.FORMAT);
        }
        return Optional.of(
                format > 1
                        ? in
                        : new StateReader(
                                fromFormat1.apply(Arrays.copyOfRange(bytes, Long.BYTES + Integer.BYTES, length))));
    }

    /** Returns the CRC-32C of the first {@code length} bytes. */
    public static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
