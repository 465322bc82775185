package io.zhat.cli;

import io.zhat.folder.RunFolder;
import io.zhat.store.LockLost;
import io.zhat.task.RunFailure;
import io.zhat.terminal.ShellWord;
import io.zhat.terminal.Terminal;

/** Tells the user how to go on, when a run is interrupted or fails. */
final class ResumeHint implements AutoCloseable {
    private final Terminal terminal;
    private final String command;
    private final Thread onInterrupt;

    ResumeHint(Terminal terminal, RunFolder run) {
        this.terminal = terminal;
        command = "  zhat resume " + ShellWord.of(run.toString());
        // Every file is either committed or ignored, so there is nothing to tidy; Spark's own hook stops the tasks.
        onInterrupt = new Thread(() -> terminal.note("\nInterrupted. To go on from the last checkpoint:\n" + command));
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    /** Reports a failure, unless it only follows from an interruption, and returns the exit status. */
    int report(Throwable failure) {
        if (!disarm()) {
            return ExitStatus.INTERRUPTED;
        }
        int status = ExitStatus.report(failure, terminal);
        boolean isFinal = failure instanceof LockLost || (failure instanceof RunFailure run && run.willRecur());
        if (status == ExitStatus.FAILED && !isFinal) {
            terminal.note("When that is mended, go on from the last checkpoint:\n" + command);
        }
        return status;
    }

    /** Returns false if the process is already ending. */
    private boolean disarm() {
        try {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
            return true;
        } catch (IllegalStateException ending) {
            return false;
        }
    }

    @Override
    public void close() {
        disarm();
    }
}
