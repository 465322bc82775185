package io.zhat.folder;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The versions of this build. */
public final class Version {
    /** The format of run folders that this build writes, and the newest that it reads. */
    public static final int FORMAT = 2;

    /** The format of {@code result.json} and of all that {@code --json} prints, whose fields are never taken away. */
    public static final int RESULT_FORMAT = 1;

    private Version() {}

    /** Returns the release, such as 1.2.0. */
    public static String release() {
        try (InputStream in = Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
