package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.value.Value;

/**
 * The eigenvalues of a symmetric matrix in ascending order, and its eigenvectors, whose first entries are not negative.
 * The operator takes the packed lower triangle, and gives the vectors one after another and then the values.
 */
public record SymmetricEigen(int size) implements Operator {
    public static Value values(Value matrix) {
        return decompose(matrix).view(matrix.size(), matrix.rows());
    }

    /** Returns the eigenvectors as columns. */
    public static Value vectors(Value matrix) {
        return decompose(matrix).view(0, matrix.shape()).transposed();
    }

    private static Value decompose(Value matrix) {
        return MatrixValues.apply(
                new SymmetricEigen(MatrixChecks.symmetric("the matrix", matrix)), MatrixValues.packed(matrix));
    }

    @Override
    public int outputs() {
        return size * size + size;
    }

    @Override
    public double cost(int inputs) {
        return (double) size * size * (size + 40);
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final int values = size * size;
        private final EigenSolver solver = new EigenSolver(size);
        private final Multiplier plain = Multiplier.square(size, false, false);
        private final Multiplier leftTransposed = Multiplier.square(size, true, false);
        private final Multiplier rightTransposed = Multiplier.square(size, false, true);
        private final double[] inner = new double[size * size];
        private final double[] half = new double[size * size];

        @Override
        public void forward(double[] in, double[] out) {
            solver.solve(in, out);
        }

        /** dA = V S V', where S has the values' adjoints on its diagonal, and the vectors' rotations over the gaps. */
        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            rightTransposed.multiply(out, outAdjoint, inner);
            for (int i = 0; i < size; i++) {
                inner[i * size + i] = outAdjoint[values + i];
                for (int j = 0; j < i; j++) {
                    double gap = out[values + j] - out[values + i];
                    inner[i * size + j] = gap == 0 ? 0 : (inner[i * size + j] - inner[j * size + i]) / (2 * gap);
                    inner[j * size + i] = inner[i * size + j];
                }
            }
            plain.multiply(inner, out, half);
            leftTransposed.multiply(out, half, inner);
            for (int i = 0; i < size; i++) {
                Simd.axpy(2, inner, i * size, inAdjoint, MatrixValues.rowStart(i), i);
                inAdjoint[MatrixValues.rowStart(i) + i] += inner[i * size + i];
            }
        }
    }
}
