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

    /** The same for a file whose length is known, which spares the store a question. */
    default RandomReader openRandom(long length) throws IOException {
        return openRandom();
    }

    /** Returns whether each call crosses a network, so that their number matters more than their size. */
    boolean isRemote();

    /** Creates or empties the file, and creates the folders above it. */
    OutputStream create() throws IOException;

    /** Moves this file to {@code target}, and returns false if there is one already. It fails if this one is gone. */
    boolean moveTo(Location target);

    /** Writes the whole file under another name and then moves it here, so that a failure leaves what was there. */
    void replace(Content content);

    /**
     * Deletes the file, or the folder with all that it holds, if it exists. Under a lock, this is only for a name that
     * nobody will use again: one that this holder made up, or that it listed before {@link #checkLock}.
     */
    void delete();

    /** Deletes this folder if it is empty. */
    void prune();

    /** Deletes files of this folder, in order, whose names a later holder of its lock may use again. */
    default void withdraw(List<String> names) {
        names.forEach(name -> child(name).delete());
    }

    /** Takes this folder's lock, unless a living process has it. */
    Optional<FolderLock> tryLock();

    /** Throws {@link LockLost} if this place was reached through a lock that another process has taken since. */
    default void checkLock() {}

    /** Returns this file, or the copy that stands in for it if it went missing while it was being replaced. */
    default Location orSpare() {
        return this;
    }

    /** Throws what writing in this folder would, where the store can tell that at no cost and without a change. */
    default void checkWritable() {}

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

    /** Returns the names of what {@link #list} gives. */
    default List<String> names() {
        return list().stream().map(Location::name).toList();
    }

    /** Writes the file in place. */
    default void write(Content content) {
        try (OutputStream out = create()) {
            content.writeTo(out);
        } catch (IOException e) {
            throw StoreFailure.writing(this, e);
        }
    }

    /** Gives this file's bytes, as a {@link Content}. */
    default void copyTo(OutputStream out) throws IOException {
        try (InputStream in = open()) {
            in.transferTo(out);
        }
    }

    /** What a file is to hold. */
    @FunctionalInterface
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }
}
