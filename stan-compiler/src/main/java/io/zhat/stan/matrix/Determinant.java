package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.Arrays;

/** The determinant of a square matrix, or the logarithm of its absolute value. */
public record Determinant(int size, boolean logarithm) implements Operator {
    public static Real of(Value matrix) {
        return MatrixValues.apply(new Determinant(MatrixChecks.square("the matrix", matrix), false), matrix)
                .real();
    }

    public static Real logOfAbsolute(Value matrix) {
        return MatrixValues.apply(new Determinant(MatrixChecks.square("the matrix", matrix), true), matrix)
                .real();
    }

    @Override
    public int outputs() {
        return 1;
    }

    @Override
    public double cost(int inputs) {
        return inputs * (size + 5.0);
    }

    @Override
    public Workspace newWorkspace() {
        Lu lu = new Lu(size);
        double[] column = new double[size];
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                lu.factor(in);
                out[0] = logarithm ? lu.logAbsoluteDeterminant() : lu.determinant();
            }

            /** The gradient of log |det A| is the transpose of the inverse. */
            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                double factor = outAdjoint[0];
                if (!logarithm) {
                    lu.liftZeroPivots(); // the determinant times the inverse has a limit there, the adjugate
                    factor *= lu.determinant();
                }
                for (int i = 0; i < size; i++) {
                    Arrays.fill(column, 0);
                    column[i] = 1;
                    lu.solve(column, 0);
                    Simd.axpy(factor, column, 0, inAdjoint, i * size, size);
                }
            }
        };
    }
}
