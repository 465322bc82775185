package io.zhat.search;

import io.zhat.importance.Component;
import io.zhat.importance.LogSpace;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;

/**
 * A local maximum of the density, with a normal approximation there.
 *
 * @param top where it is
 * @param shape the approximation
 * @param logDensity its height
 * @param isolated whether it is surely a peak of its own; if not, it may be any point of a ridge
 * @param finders a bit for each of the two independent searches that has reached it
 */
@SuppressWarnings("ArrayRecordComponent")
record Mode(double[] top, Component shape, double logDensity, boolean isolated, int finders) implements Serializable {
    private static final int BOTH = 3;

    /** Returns Laplace's approximation to the log of the mass, up to a constant of the dimension. */
    double logMass() {
        return logDensity + shape.logVolume();
    }

    boolean wasFoundBy(int search) {
        return (finders & 1 << search) != 0;
    }

    boolean wasFoundByBoth() {
        return finders == BOTH;
    }

    Mode alsoFoundBy(int otherFinders) {
        return new Mode(top, shape, logDensity, isolated, finders | otherFinders);
    }

    Mode asIsolated() {
        return new Mode(top, shape, logDensity, true, finders);
    }

    /** Returns each mode's share of their mass. */
    static double[] shares(List<Mode> modes) {
        return LogSpace.shares(modes.stream().mapToDouble(Mode::logMass).toArray());
    }

    void write(StateWriter out) {
        out.writeDoubles(top);
        shape.write(out);
        out.writeDouble(logDensity);
        out.writeBoolean(isolated);
        out.writeInt(finders);
    }

    static Mode read(StateReader in) {
        return new Mode(in.readDoubles(), Component.read(in), in.readDouble(), in.readBoolean(), in.readInt());
    }
}
