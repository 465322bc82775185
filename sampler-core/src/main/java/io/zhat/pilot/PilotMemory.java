package io.zhat.pilot;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Where a pilot's tasks leave their outcomes, so that a pilot which starts again need not repeat them. A task's outcome
 * depends on its key alone, so forgetting one costs time and changes no result. Tasks take it along.
 */
public interface PilotMemory extends Serializable {
    PilotMemory NONE = new PilotMemory() {
        private static final long serialVersionUID = 1L;

        @Override
        public Optional<StateReader> recall(String key) {
            return Optional.empty();
        }

        @Override
        public void offer(String key, double seconds, Consumer<StateWriter> outcome) {}
    };

    /** Returns the outcome that was kept under a key, which is fit for the name of a file. */
    Optional<StateReader> recall(String key);

    /** Keeps an outcome, if the seconds that it took make that worthwhile. */
    void offer(String key, double seconds, Consumer<StateWriter> outcome);
}
