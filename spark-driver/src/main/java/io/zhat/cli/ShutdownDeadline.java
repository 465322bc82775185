package io.zhat.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Ends the process soon after SIGTERM or Ctrl-C, even if a shutdown hook waits for a task that never stops. Nothing is
 * lost by that, since every file of a run is either committed or ignored.
 */
final class ShutdownDeadline {
    /** Time for Spark to tell its cluster, and well short of the 30 s after which Kubernetes kills a pod. */
    private static final long GRACE_SECONDS = 5;

    /** What a shell reports of a process that SIGTERM ended. */
    private static final int TERMINATED = 143;

    private final CountDownLatch signalled = new CountDownLatch(1);
    private final Thread hook = new Thread(signalled::countDown);

    /** Starts its thread now, since the memory for one may be gone by the time of the signal. */
    ShutdownDeadline() {
        Thread timer = new Thread(this::haltWhenOverdue, "zhat-shutdown-deadline");
        timer.setDaemon(true);
        timer.start();
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private void haltWhenOverdue() {
        try {
            signalled.await();
            TimeUnit.SECONDS.sleep(GRACE_SECONDS);
            Runtime.getRuntime().halt(TERMINATED);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets an ordinary exit take its time, and keep its status. */
    void cancel() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException ending) {
            // The signal has come, and the deadline stands.
        }
    }
}
