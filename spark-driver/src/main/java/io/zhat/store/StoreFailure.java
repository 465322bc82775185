package io.zhat.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A file that could not be read or written, with a message for the user. */
public final class StoreFailure extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    private StoreFailure(String verb, Location location, IOException cause) {
        super("cannot " + verb + " " + location + ": " + reason(cause), cause);
    }

    public static StoreFailure reading(Location location, IOException cause) {
        return new StoreFailure("read", location, cause);
    }

    public static StoreFailure writing(Location location, IOException cause) {
        return new StoreFailure("write", location, cause);
    }

    /** A call to a store. */
    @FunctionalInterface
    public interface Call<T> {
        T make() throws IOException;
    }

    /** A call to a store that gives nothing back. */
    @FunctionalInterface
    public interface Action {
        void run() throws IOException;
    }

    public static <T> T tryReading(Location location, Call<T> call) {
        try {
            return call.make();
        } catch (IOException e) {
            throw reading(location, e);
        }
    }

    public static <T> T tryWriting(Location location, Call<T> call) {
        try {
            return call.make();
        } catch (IOException e) {
            throw writing(location, e);
        }
    }

    public static void write(Location location, Action action) {
        try {
            action.run();
        } catch (IOException e) {
            throw writing(location, e);
        }
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
            return "no such file";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is not a folder";
        }
        String reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        // HDFS puts its server's stack after the first line.
        return reason == null
                ? cause.getClass().getSimpleName()
                : reason.lines().findFirst().orElse("");
    }
}
