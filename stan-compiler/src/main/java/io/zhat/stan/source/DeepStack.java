package io.zhat.stan.source;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Runs the compiler's recursive phases on a thread with room for all the nesting and recursion that the limits allow. */
public final class DeepStack {
    /** Only the part in use takes memory. */
    private static final long STACK_BYTES = 512L << 20;

    private DeepStack() {}

    /** Returns a phase that runs when it is first asked for. Every caller gets the same result, or the same exception. */
    public static <T> Supplier<T> once(Supplier<T> phase) {
        FutureTask<T> task = new FutureTask<>(phase::get);
        return () -> {
            if (!task.isDone()) {
                Thread thread = new Thread(null, task, "stan-compiler", STACK_BYTES);
                thread.setDaemon(true);
                thread.start();
            }
            try {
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
}
