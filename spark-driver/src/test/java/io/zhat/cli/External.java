package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs another program to its end. */
public final class External {
    private static final int MINUTES = 20;

    private External() {}

    /** Returns the standard output of a command that must succeed. A word may be a path or a list of words. */
    public static String run(Path directory, Object... words) throws IOException, InterruptedException {
        Path out = Files.createTempFile("zhat-test", ".out");
        Path err = Files.createTempFile("zhat-test", ".err");
        Process process = new ProcessBuilder(Zhat.flatten(words))
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(MINUTES, TimeUnit.MINUTES))
                    .as("%s ended", words[0])
                    .isTrue();
            assertThat(process.exitValue()).as("%s", Files.readString(err)).isZero();
            return Files.readString(out);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }
}
