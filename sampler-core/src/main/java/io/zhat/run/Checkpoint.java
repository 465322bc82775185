package io.zhat.run;

import io.zhat.draws.DrawsFile;
import io.zhat.state.StateWriter;
import java.util.List;

/** All that a run needs to go on. Its encoding is part of the run format. */
public interface Checkpoint {
    void write(StateWriter out);

    /** Returns the chains' states that it needs. */
    default List<SavedState> states() {
        return List.of();
    }

    /** Returns the files of draws that it cannot do without. */
    default List<DrawsFile> draws() {
        return List.of();
    }
}
