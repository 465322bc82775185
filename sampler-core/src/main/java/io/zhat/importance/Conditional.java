package io.zhat.importance;

import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;

/**
 * One coordinate given those before it: {@code y = shift + row . earlier + exp(logScale + slope * earlier[parent]) e},
 * where y is the coordinate less its centre and e follows {@code tail}. The row may cover only the first few.
 */
final class Conditional implements Serializable {
    private static final long serialVersionUID = 1L;

    final double shift;
    final double[] row;
    final double logScale;
    final int parent;
    final double slope;
    final Tail tail;
    final double scale;

    Conditional(double shift, double[] row, double logScale, int parent, double slope, Tail tail) {
        this.shift = shift;
        this.row = row;
        this.logScale = logScale;
        this.parent = parent;
        this.slope = slope;
        this.tail = tail;
        scale = Math.exp(logScale);
    }

    Conditional withTail(Tail heavier) {
        return new Conditional(shift, row, logScale, parent, slope, heavier);
    }

    double mean(double[] earlier) {
        return shift + Simd.dot(row, 0, earlier, 0, row.length);
    }

    void write(StateWriter out) {
        out.writeDouble(shift);
        out.writeDoubles(row);
        out.writeDouble(logScale);
        out.writeInt(parent);
        out.writeDouble(slope);
        out.writeInt(tail.degrees());
    }

    static Conditional read(StateReader in) {
        return new Conditional(
                in.readDouble(),
                in.readDoubles(),
                in.readDouble(),
                in.readInt(),
                in.readDouble(),
                Tail.withDegrees(in.readInt()));
    }
}
