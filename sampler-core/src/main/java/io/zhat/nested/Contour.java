package io.zhat.nested;

import io.zhat.importance.LogSpace;
import io.zhat.simd.PortableMath;
import io.zhat.slice.Tilt;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The part of the reference in which the likelihood is above a level, with a share of the part in which it is at that
 * level. A plateau is thus given up by halves like any other volume, and needs no rule of its own.
 *
 * @param level a log likelihood, as {@link #rounded}
 * @param logTieShare the log weight of the points at that level
 */
record Contour(double level, double logTieShare) implements Tilt, Serializable {
    static final Contour WHOLE = new Contour(LogSpace.ZERO, 0);

    /** A likelihood is a difference of two log densities, whose rounding errors would make a plateau rough. */
    private static final double STEPS_PER_NAT = 0x1p36;

    @Override
    public double logWeight(double logRatio) {
        double height = rounded(logRatio);
        return height > level ? 0 : height == level ? logTieShare : LogSpace.ZERO;
    }

    /** Returns the contour within this one that keeps half of the points, which follow this one. */
    Contour halved(double[] logRatios) {
        double[] heights =
                Arrays.stream(logRatios).map(Contour::rounded).sorted().toArray();
        double median = heights[(heights.length - 1) / 2];
        long above = Arrays.stream(heights).filter(height -> height > median).count();
        long ties = Arrays.stream(heights).filter(height -> height == median).count();
        return new Contour(median, logWeight(median) + PortableMath.log((heights.length / 2.0 - above) / ties));
    }

    void write(StateWriter out) {
        out.writeDouble(level);
        out.writeDouble(logTieShare);
    }

    static Contour read(StateReader in) {
        return new Contour(in.readDouble(), in.readDouble());
    }

    private static double rounded(double logRatio) {
        return Math.abs(logRatio) < STEPS_PER_NAT ? Math.rint(logRatio * STEPS_PER_NAT) / STEPS_PER_NAT : logRatio;
    }
}
