package io.zhat.task;

import io.zhat.model.BadInputException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A run that failed for a reason which the message gives in full, so that no stack trace is shown. */
public final class RunFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int FRAMES_SHOWN = 3;

    private boolean willRecur;

    /** Only its text travels between machines, since the user's exception may not be serialisable. */
    private transient @Nullable RuntimeException original;

    public RunFailure(String message) {
        super(message);
    }

    public RunFailure(String message, Throwable cause) {
        super(message, cause);
    }

    /** Returns whether the fault is the model's own, so that another attempt would meet it again. */
    public boolean willRecur() {
        return willRecur;
    }

    /** Returns what the model's own code threw if that was in this process, and otherwise this failure. */
    public RuntimeException original() {
        return original == null ? this : original;
    }

    /** Returns the failure of a model's own code in {@code place}, such as a chain, with where it was thrown. */
    public static RuntimeException in(String place, RuntimeException cause) {
        if (cause instanceof BadInputException
                || cause instanceof RunFailure
                || cause instanceof UncheckedIOException
                || cause instanceof CancellationException) {
            return cause;
        }
        String frames = Arrays.stream(cause.getStackTrace())
                .limit(FRAMES_SHOWN)
                .map(frame -> "\n    at " + frame)
                .collect(Collectors.joining());
        RunFailure failure = new RunFailure(place + " failed: " + cause + frames);
        failure.willRecur = true;
        failure.original = cause;
        failure.setStackTrace(cause.getStackTrace());
        return failure;
    }

    /** Calls a model's own code on this thread. */
    public static void guard(String place, Runnable code) {
        try {
            code.run();
        } catch (RuntimeException e) {
            throw in(place, e);
        }
    }
}
