package io.zhat.importance;

import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One coordinate given those before it: {@code y = shift + row . earlier + exp(logScale + slope * earlier[parent]) e},
 * where y is the coordinate less its centre and e is noise of a fixed distribution. The row may cover only the first few.
 */
final class Conditional implements Serializable {
    private static final long serialVersionUID = 1L;

    final double shift;
    final double[] row;
    final double logScale;
    final int parent;
    final double slope;
    final Tail tail;
    /** If present, it takes the place of a normal tail. */
    final @Nullable Skew skew;

    final double scale;

    Conditional(double shift, double[] row, double logScale, int parent, double slope, Tail tail, @Nullable Skew skew) {
        this.shift = shift;
        this.row = row;
        this.logScale = logScale;
        this.parent = parent;
        this.slope = slope;
        this.tail = tail;
        this.skew = skew;
        scale = PortableMath.exp(logScale);
    }

    Conditional withTail(Tail heavier) {
        return new Conditional(shift, row, logScale, parent, slope, heavier, null);
    }

    double mean(double[] earlier) {
        return shift + Simd.dot(row, 0, earlier, 0, row.length);
    }

    double drawNoise(RandomStream random) {
        return skew == null ? tail.draw(random) : skew.draw(random);
    }

    void write(StateWriter out) {
        out.writeDouble(shift);
        out.writeDoubles(row);
        out.writeDouble(logScale);
        out.writeInt(parent);
        out.writeDouble(slope);
        out.writeInt(tail.degrees());
        out.writeDouble(skew == null ? 0 : skew.lean());
    }

    static Conditional read(StateReader in) {
        return new Conditional(
                in.readDouble(),
                in.readDoubles(),
                in.readDouble(),
                in.readInt(),
                in.readDouble(),
                Tail.withDegrees(in.readInt()),
                skewOf(in.readDouble()));
    }

    private static @Nullable Skew skewOf(double lean) {
        return lean == 0 ? null : Skew.of(lean);
    }
}
