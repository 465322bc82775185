package io.zhat.chains;

import io.zhat.run.SavedState;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.io.Serializable;

/**
 * How far a chain has come, and where its state is.
 *
 * @param divergences only for the progress line; a checkpoint leaves them to the chain's state
 */
public record ChainMark(int chain, int draws, int warmup, Work work, SavedState state, long divergences)
        implements Serializable {
    static ChainMark unstarted(int chain) {
        return new ChainMark(chain, 0, 0, Work.NONE, SavedState.NONE, 0);
    }

    static ChainMark read(StateReader in) {
        return new ChainMark(in.readInt(), in.readInt(), in.readInt(), Work.read(in), SavedState.read(in), 0);
    }

    void write(StateWriter out) {
        out.writeInt(chain);
        out.writeInt(draws);
        out.writeInt(warmup);
        work.write(out);
        state.write(out);
    }
}
