package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;

/**
 * The log likelihood of a {@link LatentGaussian} with its derivatives by the latent vector. W is minus its Hessian, which
 * is block diagonal, so one product with the Hessian gives a column of every block. For one thread.
 */
final class LatentLikelihood {
    /**
     * A smooth function that is written with abs or max has wrong higher derivatives at an exact 0 or tie, as at the
     * usual start. So each coordinate is moved by about this much.
     */
    private static final double NUDGE = 1e-13;

    /** Entries outside the blocks count from this share on, which is far above the error of differences in operators. */
    private static final double STRAY_SHARE = 1e-5;

    /** The gradient at the point of the last {@link #differentiate}. */
    final double[] gradient;

    /** The blocks of W there, one below the other. */
    private final double[] blocks;

    private final BoundFunction slope;
    private final BoundFunction curvature;
    private final int size;
    private final int block;

    LatentLikelihood(LatentGaussian model) {
        size = model.sizes().latent();
        block = model.sizes().block();
        slope = new BoundFunction(model.slope(), 2 * size, model.sizes().parameters());
        curvature = new BoundFunction(model.curvature(), 3 * size, model.sizes().parameters());
        gradient = new double[size];
        blocks = new double[size * block];
    }

    /** Takes the parameters from the end of the solver's inputs. */
    void bind(double[] inputs) {
        slope.bind(inputs);
        curvature.bind(inputs);
    }

    /** Moves to a point, and returns the log likelihood there. */
    double moveTo(double[] x) {
        for (int i = 0; i < size; i++) {
            slope.in[i] = x[i] + NUDGE * Irregular.weight(i);
        }
        slope.evaluate();
        return slope.out[0];
    }

    /** Finds the gradient and W at the present point. */
    void differentiate() {
        for (int column = 0; column < block; column++) {
            pickColumns(column, slope.in);
            slope.evaluate();
            double[] derivatives = slope.gradient(1);
            for (int i = 0; i < size; i++) {
                blocks[i * block + column] = -derivatives[i];
            }
            System.arraycopy(derivatives, size, gradient, 0, size);
        }
    }

    /** Returns whether the diagonal of W dominates each row, which proves that the likelihood is log-concave here. */
    boolean isConcave() {
        int row = 0;
        while (row < size && blocks[row * block + row % block] >= offDiagonal(row)) {
            row++;
        }
        return row == size;
    }

    /** Raises the diagonal of W until it dominates each row, so that a Newton step leads uphill. */
    void makeConcave() {
        for (int row = 0; row < size; row++) {
            int diagonal = row * block + row % block;
            blocks[diagonal] = Math.max(blocks[diagonal], offDiagonal(row));
        }
    }

    private double offDiagonal(int row) {
        double sum = 0;
        for (int column = 0; column < block; column++) {
            sum += column == row % block ? 0 : Math.abs(blocks[row * block + column]);
        }
        return sum;
    }

    /** Rejects a block size that is too small, which would give a wrong marginal likelihood without a sign. */
    void requireBlocks() {
        for (int i = 0; i < size; i++) {
            slope.in[size + i] = Irregular.weight(i);
        }
        slope.evaluate();
        double[] product = slope.gradient(1);
        double stray = 0;
        double scale = 0;
        for (int i = 0; i < size; i++) {
            stray = Math.max(
                    stray, Math.abs(product[i] + Simd.dot(blocks, i * block, slope.in, size + first(i), block)));
            scale = Math.max(scale, Math.abs(product[i]));
        }
        if (stray > STRAY_SHARE * scale + Math.ulp(1.0)) {
            throw new Rejection("the likelihood's Hessian is not block diagonal with the block size " + block
                    + "; a block size of " + size + " always holds");
        }
    }

    /** Overwrites {@code product} with W times a square matrix, both by rows. */
    void multiply(double[] matrix, double[] product) {
        Arrays.fill(product, 0);
        for (int i = 0; i < size; i++) {
            for (int column = 0; column < block; column++) {
                Simd.axpy(blocks[i * block + column], matrix, (first(i) + column) * size, product, i * size, size);
            }
        }
    }

    /** Differentiates -weight tr(S W) / 2 for a fixed S: by the point into {@code byPoint}, and by the parameters. */
    void pullBackTrace(double[] s, double weight, double[] byPoint, double[] inputAdjoint) {
        Arrays.fill(byPoint, 0);
        System.arraycopy(slope.in, 0, curvature.in, 0, size);
        for (int column = 0; column < block; column++) {
            pickColumns(column, curvature.in);
            for (int i = 0; i < size; i++) {
                curvature.in[2 * size + i] = s[i * size + first(i) + column];
            }
            curvature.evaluate();
            curvature.weights[0] = 0.5 * weight;
            curvature.pullBack();
            Simd.axpy(1, curvature.adjoint, 0, byPoint, 0, size);
        }
        curvature.collect(inputAdjoint);
    }

    /** Differentiates weight times the log likelihood, plus its slope along a direction, by the parameters. */
    void pullBack(double weight, double[] direction, double[] inputAdjoint) {
        System.arraycopy(direction, 0, slope.in, size, size);
        slope.evaluate();
        slope.weights[0] = weight;
        slope.weights[1] = 1;
        slope.pullBack();
        slope.collect(inputAdjoint);
    }

    /** Makes the first direction the sum of the unit vectors of one column of each block. */
    private void pickColumns(int column, double[] inputs) {
        for (int i = 0; i < size; i++) {
            inputs[size + i] = i % block == column ? 1 : 0;
        }
    }

    private int first(int row) {
        return row - row % block;
    }
}
