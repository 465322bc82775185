package io.zhat.driver;

import io.zhat.task.Runner;
import java.nio.file.Path;
import java.util.List;

/** A runner that may take a while to start. */
@FunctionalInterface
public interface Launch extends AutoCloseable {
    /** Waits for the runner, and gives its tasks the jars of a model. */
    Runner runner(List<Path> jars);

    /** Returns whether a runner is starting in this process, so that there is time to spare. */
    default boolean isStartingHere() {
        return false;
    }

    /** Returns how long {@link #runner} has kept its caller waiting. */
    default double secondsWaited() {
        return 0;
    }

    /** Notes the status with which the command ends, and returns it. Without this call, the command counts as failed. */
    default int endWith(int status) {
        return status;
    }

    @Override
    default void close() {}
}
