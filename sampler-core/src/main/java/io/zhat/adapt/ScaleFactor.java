package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * The factor r = exp(slope (x[parent] + x[second] - centre)). A scale parameter is a logarithm when it is unconstrained,
 * so this is a power of one scale, or of a product of two, such as a horseshoe's local and global ones.
 *
 * @param second {@link #ABSENT} if there is only one parent
 */
record ScaleFactor(int parent, int second, double slope, double centre) {
    static final int ABSENT = -1;
    static final ScaleFactor ONE = new ScaleFactor(0, ABSENT, 0, 0);

    double log(double[] x) {
        return slope == 0 ? 0 : slope * (x[parent] + (second == ABSENT ? 0 : x[second]) - centre);
    }

    /** Adds to the parents' gradient what follows from a derivative by log r. */
    void pullBack(double derivative, double[] gradient) {
        gradient[parent] += slope * derivative;
        if (second != ABSENT) {
            gradient[second] += slope * derivative;
        }
    }

    void write(StateWriter out) {
        out.writeInt(parent);
        out.writeInt(second);
        out.writeDouble(slope);
        out.writeDouble(centre);
    }

    static ScaleFactor read(StateReader in) {
        return new ScaleFactor(in.readInt(), in.readInt(), in.readDouble(), in.readDouble());
    }
}
