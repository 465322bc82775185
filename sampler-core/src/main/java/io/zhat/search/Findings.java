package io.zhat.search;

import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;

/**
 * What one task of the search found.
 *
 * @param search which of the two independent searches it belongs to
 * @param changes to the modes of each block
 * @param heights at which its optimisations converged, but for those that came back to where they set out
 * @param optimisations how many it made
 * @param lacksSupport whether it sometimes found no finite point to start from
 * @param counterexamples optima that refute the symmetry or the independence of blocks that the task assumed
 */
@SuppressWarnings("ArrayRecordComponent")
record Findings(
        int search,
        List<ModeSet.Changes> changes,
        double[] heights,
        int optimisations,
        boolean lacksSupport,
        List<double[]> counterexamples)
        implements Serializable {
    static final Codec<Findings> CODEC = new Codec<>(Findings::write, Findings::read);

    private void write(StateWriter out) {
        out.writeInt(search);
        out.writeList(changes, change -> change.write(out));
        out.writeDoubles(heights);
        out.writeInt(optimisations);
        out.writeBoolean(lacksSupport);
        out.writeList(counterexamples, out::writeDoubles);
    }

    private static Findings read(StateReader in) {
        return new Findings(
                in.readInt(),
                in.readList(() -> ModeSet.Changes.read(in)),
                in.readDoubles(),
                in.readInt(),
                in.readBoolean(),
                in.readList(in::readDoubles));
    }
}
