package io.zhat.stan.library.complex;

import io.zhat.simd.PortableMath;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The discrete Fourier transform of any length, in O(n log n). As an operator it takes and gives the real parts and then
 * the imaginary parts. Swapping the two parts before and after gives its adjoint, which is n times its inverse.
 */
record Fourier(int size) implements Operator {
    static void defineIn(FunctionTable table) {
        table.define("complex_vector fft(complex_vector)", call -> transform(call.value(0)));
        table.define("complex_vector inv_fft(complex_vector)", call -> inverse(call.value(0), Fourier::transform));
        table.define("complex_matrix fft2(complex_matrix)", call -> transformBothAxes(call.value(0)));
        table.define(
                "complex_matrix inv_fft2(complex_matrix)", call -> inverse(call.value(0), Fourier::transformBothAxes));
    }

    private static Value transform(Value vector) {
        int size = vector.rows();
        if (size <= 1) {
            return vector.promotedTo(Type.COMPLEX);
        }
        Value both = MatrixValues.apply(new Fourier(size), ComplexValues.re(vector), ComplexValues.im(vector));
        return Value.complex(both.view(0, size), both.view(size, size));
    }

    private static Value transformBothAxes(Value matrix) {
        return transformRows(transformRows(matrix).transposed()).transposed();
    }

    private static Value transformRows(Value matrix) {
        return matrix.rows() == 0
                ? matrix.promotedTo(Type.COMPLEX)
                : Value.stack(
                        IntStream.range(0, matrix.rows())
                                .mapToObj(i -> transform(matrix.item(i)))
                                .toList(),
                        new int[] {matrix.columns()});
    }

    private static Value inverse(Value value, UnaryOperator<Value> transform) {
        int count = Value.sizeOf(value.axes());
        return ComplexValues.conj(transform.apply(ComplexValues.conj(value))).map(part -> part.over(count));
    }

    @Override
    public int outputs() {
        return 2 * size;
    }

    @Override
    public double cost(int inputs) {
        return 6 * paddedSize() * PortableMath.log(paddedSize());
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    /** Returns the size if it is a power of 2, and otherwise one that has room for a convolution. */
    private int paddedSize() {
        return Integer.bitCount(size) == 1 ? size : 4 * Integer.highestOneBit(size);
    }

    /**
     * Other lengths than powers of 2 go by Bluestein's (1970) identity 2jk = j^2 + k^2 - (j - k)^2: multiply by the chirp
     * exp(-i pi k^2 / n), convolve with its conjugate, and multiply by it again.
     */
    private final class Scratch implements Workspace {
        private final int padded = paddedSize();
        private final double[][] data = new double[2][padded];
        private final double[][] chirp = new double[2][size];
        private final double[][] filter = new double[2][padded];

        Scratch() {
            for (int k = 0; k < size; k++) {
                double angle = Math.PI * (double) ((long) k * k % (2L * size)) / size;
                chirp[0][k] = PortableMath.cos(angle);
                chirp[1][k] = -PortableMath.sin(angle);
                for (int position : new int[] {k, (padded - k) % padded}) {
                    filter[0][position] = chirp[0][k];
                    filter[1][position] = -chirp[1][k];
                }
            }
            radix2(filter, TransformType.FORWARD);
        }

        @Override
        public void forward(double[] in, double[] out) {
            transform(in, 0, size);
            System.arraycopy(data[0], 0, out, 0, size);
            System.arraycopy(data[1], 0, out, size, size);
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            transform(outAdjoint, size, 0);
            for (int k = 0; k < size; k++) {
                inAdjoint[k] += data[1][k];
                inAdjoint[size + k] += data[0][k];
            }
        }

        /** Leaves in {@link #data} the transform of the numbers whose parts start at these offsets. */
        private void transform(double[] from, int real, int imaginary) {
            System.arraycopy(from, real, data[0], 0, size);
            System.arraycopy(from, imaginary, data[1], 0, size);
            if (padded == size) {
                radix2(data, TransformType.FORWARD);
                return;
            }
            Arrays.fill(data[0], size, padded, 0);
            Arrays.fill(data[1], size, padded, 0);
            multiply(chirp);
            radix2(data, TransformType.FORWARD);
            multiply(filter);
            radix2(data, TransformType.INVERSE);
            multiply(chirp);
        }

        private void multiply(double[][] factors) {
            for (int k = 0; k < factors[0].length; k++) {
                double real = data[0][k];
                data[0][k] = real * factors[0][k] - data[1][k] * factors[1][k];
                data[1][k] = real * factors[1][k] + data[1][k] * factors[0][k];
            }
        }

        private static void radix2(double[][] numbers, TransformType direction) {
            FastFourierTransformer.transformInPlace(numbers, DftNormalization.STANDARD, direction);
        }
    }
}
