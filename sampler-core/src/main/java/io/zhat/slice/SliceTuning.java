package io.zhat.slice;

import io.zhat.importance.Reference;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/**
 * How to move on one density, so that a point goes about as far as a fresh draw would.
 *
 * @param geometry a rough fit to the density, whose components whiten the moves
 * @param sweeps the mean number of slice sweeps in a move
 * @param evaluations the mean cost of a move
 */
public record SliceTuning(Reference geometry, double sweeps, double evaluations) implements Serializable {
    public void write(StateWriter out) {
        geometry.write(out);
        out.writeDouble(sweeps);
        out.writeDouble(evaluations);
    }

    public static SliceTuning read(StateReader in) {
        return new SliceTuning(Reference.read(in), in.readDouble(), in.readDouble());
    }
}
