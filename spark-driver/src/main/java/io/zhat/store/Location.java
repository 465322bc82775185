package io.zhat.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A file or a folder, which need not exist. It can be sent to executors. A failure of the store is an {@link
 * UncheckedIOException}, or an {@link IOException} of a stream; {@link StoreFailure} words either for the user.
 */
public sealed interface Location extends Serializable permits LocalLocation, HadoopLocation {
    /** Reads any part of a file. */
    interface RandomReader extends Closeable {
        void readFully(long position, byte[] target, int length) throws IOException;
    }

    /** Returns a place on this machine's disk. */
    static Location local(Path path) {
        return new LocalLocation(path.toAbsolutePath().normalize().toString());
    }

    /** Returns what {@code relative} names inside this folder. */
    Location child(String relative);

    String name();

    boolean exists();

    boolean isFolder();

    long length();

    /** Returns the room for new files here, if the store can tell. */
    default OptionalLong freeBytes() {
        return OptionalLong.empty();
    }

    /** Returns what this folder holds, in the order of the names; nothing if it does not exist. */
    List<Location> list();

    InputStream open() throws IOException;

    RandomReader openRandom() throws IOException;

    /** Creates or empties the file, and creates the folders above it. */
    OutputStream create() throws IOException;

    /** Moves this file over {@code target}. Not every store does so atomically. */
    void moveTo(Location target);

    /** Deletes the file, or the folder with all that it holds, if it exists. */
    void delete();

    /** Takes the lock that this file stands for, unless a living process has it. */
    Optional<Closeable> tryLock();

    /** Returns the absolute path or URI. */
    @Override
    String toString();

    default byte[] readBytes() {
        try (InputStream in = open()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw StoreFailure.reading(this, e);
        }
    }

    /** Writes the whole file under another name and then moves it here, so that a failure leaves what was there. */
    default void replace(Content content) {
        Location partial = child("../." + name() + ".partial");
        try (OutputStream out = partial.create()) {
            content.writeTo(out);
        } catch (IOException e) {
            throw StoreFailure.writing(this, e);
        }
        partial.moveTo(this);
    }

    /** What a file is to hold. */
    @FunctionalInterface
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }
}
