package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Value;

/** The factor L of A = L L'. As an operator it maps one packed lower triangle to another. */
public record Cholesky(String name, int size) implements Operator {
    /** Returns the factor, and rejects a matrix that is not symmetric and positive definite. */
    public static Value factor(String name, Value matrix) {
        int size = MatrixChecks.symmetric(name, matrix);
        if (Inlining.suits((long) size * size * size / 3)) {
            return formula(name, matrix);
        }
        Value packed = Matrices.apply(new Cholesky(name, size), Matrices.packed(matrix));
        Value factor = Value.matrix(size, size, (i, j) -> j <= i ? packed.get(Matrices.rowStart(i) + j) : Real.ZERO);
        for (int i = 0; i < size; i++) {
            factor.get(i, i).assume(Range.NON_NEGATIVE);
        }
        return factor;
    }

    /** Returns the log determinant of L L'. */
    public static Real logDeterminant(Value factor) {
        return Reductions.sumOfLogs(Matrices.diagonal(factor)).times(2);
    }

    /** Returns the inverse of L L'. */
    public static Value inverse(Value factor) {
        return Products.timesOwnTranspose(Triangular.solveRows(factor, Matrices.identity(factor.rows())));
    }

    /** Returns X with L L' X = B, for a matrix or a vector B. */
    public static Value solve(Value factor, Value b) {
        return Triangular.solveTransposed(factor, Triangular.solve(factor, b));
    }

    private static Value formula(String name, Value matrix) {
        Value factor = Value.filled(0, matrix.shape());
        for (int j = 0; j < matrix.rows(); j++) {
            Value row = factor.item(j);
            Real pivot = matrix.get(j, j).minus(Reductions.sumOfSquares(row.view(0, j)));
            Checks.require(pivot.greaterThan(0), () -> indefinite(name));
            factor.set(j, j, pivot.sqrt());
            Real scale = factor.get(j, j).inverse();
            for (int i = j + 1; i < matrix.rows(); i++) {
                Real known = Products.dot(j, factor.item(i)::get, row::get);
                factor.set(i, j, matrix.get(i, j).minus(known).times(scale));
            }
        }
        return factor;
    }

    private static String indefinite(String name) {
        return name + " is not positive definite";
    }

    @Override
    public int outputs() {
        return Matrices.rowStart(size);
    }

    @Override
    public double cost(int inputs) {
        return 0.1 * size * size * size + 8.0 * inputs;
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    /** Works on U = L', so that both sweeps add multiples of whole rows. */
    private final class Scratch implements Workspace {
        private final double[] upper = new double[size * size];
        private final double[] factors = new double[size];

        /** The adjoint of A as a symmetric matrix, with its diagonal doubled. */
        private double[] adjoint = new double[0];

        @Override
        public void forward(double[] in, double[] out) {
            for (int j = 0; j < size; j++) {
                int row = j * size;
                for (int i = j; i < size; i++) {
                    upper[row + i] = in[Matrices.rowStart(i) + j];
                }
                for (int k = 0; k < j; k++) {
                    factors[k] = -out[Matrices.rowStart(j) + k];
                }
                Simd.addRows(factors, 0, j, upper, j, size, upper, row + j, size - j);
                if (!(upper[row + j] > 0)) {
                    throw new Rejection(indefinite(name));
                }
                double root = Math.sqrt(upper[row + j]);
                double scale = 1 / root;
                upper[row + j] = root;
                out[Matrices.rowStart(j) + j] = root;
                for (int i = j + 1; i < size; i++) {
                    upper[row + i] *= scale;
                    out[Matrices.rowStart(i) + j] = upper[row + i];
                }
            }
        }

        /** The reverse of the forward loop (Murray 2016, arXiv 1602.07527, section 3). */
        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            if (adjoint.length == 0) {
                adjoint = new double[size * size];
            }
            for (int j = size - 1; j >= 0; j--) {
                int row = j * size;
                int next = j + 1;
                for (int i = next; i < size; i++) {
                    adjoint[row + i] = -outAdjoint[Matrices.rowStart(i) + j];
                }
                Simd.addRows(
                        upper,
                        row + next,
                        size - next,
                        adjoint,
                        next * size + next,
                        size,
                        adjoint,
                        row + next,
                        size - next);
                double scale = 1 / upper[row + j];
                double diagonal = outAdjoint[Matrices.rowStart(j) + j];
                for (int i = next; i < size; i++) {
                    double entry = -adjoint[row + i] * scale;
                    adjoint[row + i] = entry;
                    adjoint[i * size + j] = entry;
                    inAdjoint[Matrices.rowStart(i) + j] += entry;
                    diagonal -= entry * upper[row + i];
                }
                adjoint[row + j] = diagonal * scale;
                inAdjoint[Matrices.rowStart(j) + j] += 0.5 * diagonal * scale;
            }
        }
    }
}
