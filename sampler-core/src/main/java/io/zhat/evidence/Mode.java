package io.zhat.evidence;

import io.zhat.importance.Component;
import io.zhat.importance.Whitening;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/**
 * A local maximum of the density, with a normal approximation there.
 *
 * @param shape the approximation
 * @param logDensity the height of the maximum
 * @param curved whether the Hessian describes it; if not, the shape is rough, and the point may lie on a ridge
 * @param hits how many independent starts led here
 */
record Mode(Component shape, double logDensity, boolean curved, int hits) implements Serializable {
    /** Returns Laplace's approximation to the log of the mass, up to a constant of the dimension. */
    double logMass() {
        return logDensity + shape.logVolume();
    }

    double[] point() {
        double[] point = new double[shape.dimension()];
        new Whitening(shape).colour(new double[point.length], point);
        return point;
    }

    /** Returns whether this is surely a peak of its own. Climbs seldom end twice at one place on a ridge. */
    boolean isIsolated() {
        return curved || hits > 1;
    }

    Mode withHits(int count) {
        return new Mode(shape, logDensity, curved, count);
    }

    void write(StateWriter out) {
        shape.write(out);
        out.writeDouble(logDensity);
        out.writeBoolean(curved);
        out.writeInt(hits);
    }

    static Mode read(StateReader in) {
        return new Mode(Component.read(in), in.readDouble(), in.readBoolean(), in.readInt());
    }
}
