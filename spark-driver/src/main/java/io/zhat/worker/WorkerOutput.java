package io.zhat.worker;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Copies what a worker prints to standard error, and keeps its end, which on a cluster the user would not see. */
final class WorkerOutput {
    /** Enough for a traceback. */
    private static final int KEPT_CHARS = 2000;

    private static final long DRAIN_MILLIS = 2000;

    private final StringBuilder end = new StringBuilder();
    private final Thread copier;

    WorkerOutput(InputStream printed) {
        copier = new Thread(() -> copy(printed), "zhat-worker-output");
        copier.setDaemon(true);
        copier.start();
    }

    private void copy(InputStream printed) {
        byte[] buffer = new byte[8192];
        try (printed) {
            for (int length = printed.read(buffer); length >= 0; length = printed.read(buffer)) {
                System.err.write(buffer, 0, length);
                keep(new String(buffer, 0, length, StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            keep("(its output was cut short: " + e.getMessage() + ")");
        }
    }

    private synchronized void keep(String text) {
        end.append(text).delete(0, Math.max(0, end.length() - KEPT_CHARS));
    }

    /** Waits for the rest of the output of a worker that has ended, and returns its end. */
    String drain() throws InterruptedException {
        copier.join(DRAIN_MILLIS);
        synchronized (this) {
            return end.toString().strip();
        }
    }
}
