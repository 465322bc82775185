package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.state.StateWriter;

/** T is the Cholesky factor of the inverse mass matrix. */
final class DenseMetric implements Metric {
    static final int TAG = 1;
    static final int MOST_COORDINATES = 5000;

    private final Cholesky factor;
    private final double[] scratch;

    DenseMetric(Cholesky factor) {
        this.factor = factor;
        scratch = new double[factor.dimension()];
    }

    @Override
    public void write(StateWriter out) {
        out.writeInt(TAG);
        factor.write(out);
    }

    @Override
    public void move(double[] from, double length, double[] direction, double[] to) {
        factor.multiply(direction, scratch);
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i] + length * scratch[i];
        }
    }

    @Override
    public void whiten(double[] gradient, double[] force) {
        factor.multiplyTransposed(gradient, force);
    }

    @Override
    public int rank() {
        return scratch.length;
    }

    @Override
    public double[] variances() {
        double[] variances = new double[scratch.length];
        for (int i = 0; i < variances.length; i++) {
            for (int j = 0; j <= i; j++) {
                variances[i] += factor.get(i, j) * factor.get(i, j);
            }
        }
        return variances;
    }
}
