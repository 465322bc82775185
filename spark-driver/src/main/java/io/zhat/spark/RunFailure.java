package io.zhat.spark;

import io.zhat.model.BadInputException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A run that failed for a reason which the message gives in full, so that no stack trace is shown. */
public final class RunFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean willRecur;

    public RunFailure(String message) {
        this(message, false);
    }

    private RunFailure(String message, boolean willRecur) {
        super(message);
        this.willRecur = willRecur;
    }

    public RunFailure(String message, Throwable cause) {
        super(message, cause);
        willRecur = false;
    }

    /** Returns whether the fault is the model's own, so that another attempt would meet it again. */
    public boolean willRecur() {
        return willRecur;
    }

    /** Returns the failure of a model's own code in {@code place}, such as a chain, with where it was thrown. */
    public static RuntimeException in(String place, RuntimeException cause) {
        if (cause instanceof BadInputException
                || cause instanceof RunFailure
                || cause instanceof UncheckedIOException) {
            return cause;
        }
        String frames = Arrays.stream(cause.getStackTrace())
                .limit(3)
                .map(frame -> "\n    at " + frame)
                .collect(Collectors.joining());
        // Only the text travels: the user's exception may not be serialisable.
        RunFailure failure = new RunFailure(place + " failed: " + cause + frames, true);
        failure.setStackTrace(cause.getStackTrace());
        return failure;
    }
}
