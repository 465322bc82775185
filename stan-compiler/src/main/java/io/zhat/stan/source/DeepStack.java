package io.zhat.stan.source;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Runs the compiler's recursive phases on a thread with room for all the nesting and recursion that the limits allow. */
public final class DeepStack {
    /** Only the part in use takes memory. */
    private static final long STACK_BYTES = 512L << 20;

    /** After so long a user wonders what is going on. Each further notice comes three times as late. */
    private static final long FIRST_NOTICE_SECONDS = 3;

    private DeepStack() {}

    /**
     * Returns a phase that runs when it is first asked for. Every caller gets the same result, or the same exception. A
     * slow phase says on standard error where it is.
     */
    public static <T> Supplier<T> once(Supplier<T> phase) {
        CompileProgress progress = new CompileProgress();
        FutureTask<T> task = new FutureTask<>(() -> {
            progress.bindToThisThread();
            try {
                return phase.get();
            } catch (OutOfMemoryError error) {
                throw progress.outOfMemory().orElseThrow(() -> error);
            }
        });
        AtomicBoolean started = new AtomicBoolean();
        return () -> {
            try {
                if (started.compareAndSet(false, true)) {
                    Thread thread = new Thread(null, task, "stan-compiler", STACK_BYTES);
                    thread.setDaemon(true);
                    thread.start();
                    watch(task, progress);
                }
                return task.get();
            } catch (ExecutionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("interrupted while compiling", e);
            }
        };
    }

    private static void watch(FutureTask<?> task, CompileProgress progress)
            throws ExecutionException, InterruptedException {
        long waited = 0;
        for (long due = FIRST_NOTICE_SECONDS; !task.isDone(); due *= 3) {
            try {
                task.get(due - waited, TimeUnit.SECONDS);
            } catch (TimeoutException slow) {
                progress.notice(due).ifPresent(System.err::println);
            }
            waited = due;
        }
    }
}
