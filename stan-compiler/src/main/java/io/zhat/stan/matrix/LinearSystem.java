package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.value.Value;

/** Solves A x = b for a square A. The operator takes A and then {@code count} vectors. */
public record LinearSystem(int size, int count) implements Operator {
    /** Returns X with A X = B, for a matrix or a vector B. */
    public static Value solve(Value a, Value b) {
        int size = MatrixChecks.square("the divisor", a);
        MatrixChecks.sameSize("the size of the divisor", size, "that of the dividend", b.rows());
        Value vectors = MatrixValues.asColumns(b).transposed();
        return MatrixValues.apply(new LinearSystem(size, vectors.rows()), a, vectors)
                .view(0, vectors.shape())
                .transposed()
                .view(0, b.shape());
    }

    @Override
    public int outputs() {
        return size * count;
    }

    @Override
    public double cost(int inputs) {
        return (double) size * size * (0.2 * size + count + 5);
    }

    @Override
    public Workspace newWorkspace() {
        Lu lu = new Lu(size);
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                lu.factor(in);
                System.arraycopy(in, size * size, out, 0, out.length);
                for (int x = 0; x < out.length; x += size) {
                    lu.solve(out, x);
                }
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                for (int x = 0; x < out.length; x += size) {
                    lu.solveTransposed(outAdjoint, x);
                    for (int i = 0; i < size; i++) {
                        inAdjoint[size * size + x + i] += outAdjoint[x + i];
                        Simd.axpy(-outAdjoint[x + i], out, x, inAdjoint, i * size, size);
                    }
                }
            }
        };
    }
}
