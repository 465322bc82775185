package io.zhat.adapt;

import io.zhat.state.StateWriter;
import java.util.Arrays;

/** A scale for each coordinate. */
@SuppressWarnings("ArrayRecordComponent")
record DiagonalMetric(double[] scales) implements Metric {
    static final int TAG = 0;

    @Override
    public void write(StateWriter out) {
        out.writeInt(TAG);
        out.writeDoubles(scales);
    }

    @Override
    public void move(double[] from, double length, double[] direction, double[] to) {
        for (int i = 0; i < scales.length; i++) {
            to[i] = from[i] + length * scales[i] * direction[i];
        }
    }

    @Override
    public void whiten(double[] gradient, double[] force) {
        for (int i = 0; i < scales.length; i++) {
            force[i] = scales[i] * gradient[i];
        }
    }

    @Override
    public int rank() {
        return 0;
    }

    @Override
    public double[] variances() {
        return Arrays.stream(scales).map(scale -> scale * scale).toArray();
    }
}
