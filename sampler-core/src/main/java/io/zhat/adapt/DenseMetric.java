package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/** T is the Cholesky factor of the inverse mass matrix. */
final class DenseMetric implements Metric {
    static final int TAG = 1;
    /** A matrix of this size takes 200 MB, in every chain. */
    static final int MOST_COORDINATES = 5000;

    private final Cholesky factor;
    private final Triangle lower;
    private final Triangle upper;
    private final double[] scratch;

    DenseMetric(Cholesky factor) {
        this.factor = factor;
        lower = new Triangle(factor, false);
        upper = new Triangle(factor, true);
        scratch = new double[factor.dimension() + Triangle.ROWS];
    }

    @Override
    public void write(StateWriter out) {
        out.writeInt(TAG);
        factor.write(out);
    }

    @Override
    public void move(double[] from, double length, double[] direction, double[] to) {
        lower.multiply(direction, scratch);
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i] + length * scratch[i];
        }
    }

    @Override
    public void whiten(double[] gradient, double[] force) {
        upper.multiply(gradient, scratch);
        System.arraycopy(scratch, 0, force, 0, force.length);
    }

    @Override
    public int rank() {
        return factor.dimension();
    }

    @Override
    public double[] variances() {
        double[] variances = new double[factor.dimension()];
        for (int i = 0; i < variances.length; i++) {
            for (int j = 0; j <= i; j++) {
                variances[i] += factor.get(i, j) * factor.get(i, j);
            }
        }
        return variances;
    }

    /** The factor or its transpose, in bands of four interleaved rows. On short rows, starting a loop is the main cost. */
    private static final class Triangle {
        static final int ROWS = 4;
        /** From this size on, vector instructions along single rows are quicker. */
        private static final int LONG = 48;

        private final Cholesky factor;
        private final boolean transposed;
        private final double[][] bands;

        Triangle(Cholesky factor, boolean transposed) {
            this.factor = factor;
            this.transposed = transposed;
            int size = factor.dimension();
            bands = new double[size < LONG ? (size + ROWS - 1) / ROWS : 0][];
            for (int band = 0; band < bands.length; band++) {
                int top = band * ROWS;
                int left = transposed ? top : 0;
                bands[band] = new double[ROWS * (transposed ? size - top : Math.min(size, top + ROWS))];
                Arrays.setAll(bands[band], k -> element(top + k % ROWS, left + k / ROWS));
            }
        }

        private double element(int row, int column) {
            return row >= factor.dimension() ? 0 : transposed ? factor.get(column, row) : factor.get(row, column);
        }

        /** {@code out} has room for a whole last band. */
        void multiply(double[] x, double[] out) {
            if (bands.length > 0) {
                for (int band = 0; band < bands.length; band++) {
                    multiplyBand(bands[band], x, transposed ? band * ROWS : 0, out, band * ROWS);
                }
            } else if (transposed) {
                factor.multiplyTransposed(x, out);
            } else {
                factor.multiply(x, out);
            }
        }

        private static void multiplyBand(double[] band, double[] x, int left, double[] out, int top) {
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int k = 0; k < band.length; k += ROWS) {
                double value = x[left + (k >> 2)];
                first += band[k] * value;
                second += band[k + 1] * value;
                third += band[k + 2] * value;
                fourth += band[k + 3] * value;
            }
            out[top] = first;
            out[top + 1] = second;
            out[top + 2] = third;
            out[top + 3] = fourth;
        }
    }
}
