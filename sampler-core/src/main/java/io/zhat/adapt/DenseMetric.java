package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.simd.Simd;
import io.zhat.state.StateWriter;

/** T is the Cholesky factor of the inverse mass matrix. */
final class DenseMetric implements Metric {
    static final int TAG = 1;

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
    public void move(double length, double[] direction, double[] point) {
        factor.multiply(direction, scratch);
        Simd.axpy(length, scratch, 0, point, 0, point.length);
    }

    @Override
    public void whiten(double[] gradient, double[] force) {
        factor.multiplyTransposed(gradient, force);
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
