package io.zhat.cli;

import io.zhat.folder.Version;
import io.zhat.model.BadInputException;
import io.zhat.store.LockLost;
import io.zhat.store.StoreFailure;
import io.zhat.task.RunFailure;
import io.zhat.terminal.Terminal;
import java.util.concurrent.CancellationException;

/** The statuses with which the process ends. */
final class ExitStatus {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int UNRELIABLE = 3;
    static final int INTERRUPTED = 130;

    private ExitStatus() {}

    /** Tells the user what went wrong, with a stack trace only for a fault of zhat's own, and returns the status. */
    static int report(Throwable failure, Terminal terminal) {
        if (failure instanceof BadInputException) {
            terminal.error(String.valueOf(failure.getMessage()));
            return BAD_INPUT;
        }
        if (failure instanceof CancellationException) {
            // Ctrl-C ends a model's workers, perhaps while the model is still being checked.
            return INTERRUPTED;
        }
        if (failure instanceof RunFailure || failure instanceof StoreFailure || failure instanceof LockLost) {
            terminal.error(String.valueOf(failure.getMessage()));
        } else if (failure instanceof OutOfMemoryError) {
            terminal.error("out of memory (" + failure.getMessage() + "). Give Java more, as in ZHAT_JAVA_OPTS=-Xmx16g"
                    + " or spark-submit --driver-memory 16g, or store less with --keep or --thin.");
        } else {
            terminal.error("zhat " + Version.release() + " failed in a way that it should not. Please report this:");
            failure.printStackTrace(terminal.err());
        }
        return FAILED;
    }
}
