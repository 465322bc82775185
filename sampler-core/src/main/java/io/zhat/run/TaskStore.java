package io.zhat.run;

import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawsLayout;
import io.zhat.state.StateReader;
import java.io.Serializable;

/** The part of a {@link Store} that tasks take along. Two attempts of a task never write under one name. */
public interface TaskStore extends Serializable {
    /** Takes the states of one task's chains. They can be read once it is closed. */
    @FunctionalInterface
    interface StateSink extends AutoCloseable {
        SavedState add(byte[] state);

        @Override
        default void close() {}
    }

    DrawSink draws(Store.Table table, DrawsLayout layout);

    StateSink states();

    StateReader read(SavedState state);
}
