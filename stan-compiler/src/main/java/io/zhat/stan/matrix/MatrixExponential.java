package io.zhat.stan.matrix;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** exp(A), by a Taylor polynomial of A / 2^s and s squarings (Moler and Van Loan 2003, method 3). */
public record MatrixExponential(int size) implements Operator {
    /** With these, the first term left out is below 2^-53. */
    private static final int DEGREE = 12;

    private static final double SCALED_NORM = 0.33;

    public static Value of(Value matrix) {
        int size = MatrixChecks.square("the matrix", matrix);
        return MatrixValues.apply(new MatrixExponential(size), matrix).view(0, size, size);
    }

    @Override
    public int outputs() {
        return size * size;
    }

    @Override
    public double cost(int inputs) {
        return 60.0 * (0.1 * size * inputs + 3.0 * inputs + 20);
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final Multiplier multiplier = Multiplier.square(size, false, false);
        private final double[] scaled = new double[size * size];
        private final double[] direction = new double[size * size];
        private final double[] power = new double[size * size];
        private final double[] slope = new double[size * size];
        private final double[] product = new double[size * size];
        private int squarings;

        @Override
        public void forward(double[] in, double[] out) {
            double norm = 0;
            for (int i = 0; i < size; i++) {
                double sum = 0;
                for (int j = 0; j < size; j++) {
                    sum += Math.abs(in[i * size + j]);
                }
                norm = Math.max(norm, sum);
            }
            squarings = Math.max(0, Math.getExponent(norm / SCALED_NORM) + 1);
            scale(in, Math.scalb(1.0, -squarings), scaled);
            run(false);
            System.arraycopy(power, 0, out, 0, out.length);
        }

        /** The adjoint is the transpose of the derivative in the direction of the transposed output adjoint. */
        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            double factor = Math.scalb(1.0, -squarings);
            for (int i = 0; i < direction.length; i++) {
                direction[i] = factor * outAdjoint[i % size * size + i / size];
            }
            run(true);
            for (int i = 0; i < direction.length; i++) {
                inAdjoint[i] += slope[i % size * size + i / size];
            }
        }

        private void run(boolean withSlope) {
            Arrays.fill(power, 0);
            Arrays.fill(slope, 0);
            addIdentity();
            for (int k = DEGREE; k > 0; k--) {
                multiplyBy(scaled, withSlope ? direction : null, 1.0 / k);
                addIdentity();
            }
            for (int k = 0; k < squarings; k++) {
                multiplyBy(power, withSlope ? slope : null, 1);
            }
        }

        private void multiplyBy(double[] matrix, double @Nullable [] itsSlope, double factor) {
            if (itsSlope != null) {
                multiplier.multiply(matrix, slope, product);
                multiplier.add(itsSlope, power, product);
                scale(product, factor, slope);
            }
            multiplier.multiply(matrix, power, product);
            scale(product, factor, power);
        }

        private void addIdentity() {
            for (int i = 0; i < size; i++) {
                power[i * size + i] += 1;
            }
        }

        private static void scale(double[] from, double factor, double[] to) {
            for (int i = 0; i < to.length; i++) {
                to[i] = factor * from[i];
            }
        }
    }
}
