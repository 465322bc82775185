package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/**
 * The kept draws whose trajectories diverged at a point with a fair density and no finite gradient.
 *
 * @param firstPoint the first such point, unconstrained, or empty if there is none
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // never compared
public record GradientFaults(long count, double[] firstPoint) implements Serializable {
    public static final GradientFaults NONE = new GradientFaults(0, new double[0]);

    static GradientFaults read(StateReader in) {
        return new GradientFaults(in.readLong(), in.readDoubles());
    }

    void write(StateWriter out) {
        out.writeLong(count);
        out.writeDoubles(firstPoint);
    }

    public GradientFaults plus(GradientFaults later) {
        return count == 0 ? later : new GradientFaults(count + later.count, firstPoint);
    }
}
