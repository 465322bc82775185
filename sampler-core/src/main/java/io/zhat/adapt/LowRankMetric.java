package io.zhat.adapt;

import io.zhat.simd.Simd;
import io.zhat.state.StateWriter;

/** T = D (I + U (S - I) U'), for diagonal D and S and orthonormal columns U: a few directions are stretched by S. */
final class LowRankMetric implements Metric {
    static final int TAG = 2;

    private final DiagonalMetric diagonal;
    /** The columns of U, one after another. */
    private final double[] directions;

    private final double[] stretches;
    private final double[] weights;
    private final double[] scratch;

    LowRankMetric(double[] scales, double[] directions, double[] stretches) {
        this.directions = directions;
        this.stretches = stretches;
        diagonal = new DiagonalMetric(scales);
        weights = new double[stretches.length];
        scratch = new double[scales.length];
    }

    @Override
    public void write(StateWriter out) {
        out.writeInt(TAG);
        out.writeDoubles(diagonal.scales());
        out.writeDoubles(directions);
        out.writeDoubles(stretches);
    }

    @Override
    public void move(double[] from, double length, double[] direction, double[] to) {
        System.arraycopy(direction, 0, scratch, 0, scratch.length);
        stretch(scratch);
        diagonal.move(from, length, scratch, to);
    }

    @Override
    public void whiten(double[] gradient, double[] force) {
        diagonal.whiten(gradient, force);
        stretch(force);
    }

    private void stretch(double[] vector) {
        int n = vector.length;
        for (int k = 0; k < weights.length; k++) {
            weights[k] = (stretches[k] - 1) * Simd.dot(directions, k * n, vector, 0, n);
        }
        Simd.addRows(weights, 0, weights.length, directions, 0, n, vector, 0, n);
    }

    @Override
    public int rank() {
        return stretches.length;
    }

    @Override
    public double[] variances() {
        double[] variances = diagonal.variances();
        for (int i = 0; i < variances.length; i++) {
            double factor = 1;
            for (int k = 0; k < stretches.length; k++) {
                double element = directions[k * variances.length + i];
                factor += (stretches[k] * stretches[k] - 1) * element * element;
            }
            variances[i] *= factor;
        }
        return variances;
    }
}
