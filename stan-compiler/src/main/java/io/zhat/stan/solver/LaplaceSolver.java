package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.Lu;
import java.util.Arrays;

/**
 * Finds the mode of a {@link LatentGaussian} by Newton's method, and the gradient of its log marginal likelihood by the
 * adjoint method (Rasmussen and Williams 2006, section 5.5.1; Margossian 2023).
 *
 * <p>The mode is x = K a, and the one matrix that is factored is B = I + W K. So K may be singular, and the likelihood
 * need not be log-concave.
 */
final class LaplaceSolver implements Operator.Workspace {
    /** Below this Newton decrement the objective is quadratic, and its rise is too near rounding to judge a step. */
    private static final double QUADRATIC = 1e-6;

    /** A step with this decrement leaves an error of about as many standard deviations. */
    private static final double CONVERGED = 1e-10;

    /** Enough to come back from a step that overflows exp. */
    private static final int MAX_HALVINGS = 60;

    /** An eigenvalue of S that is negative by less than this share of its diagonal is a 0 with rounding. */
    private static final double SINGULAR = 1e-8;

    private final LatentGaussian model;
    private final LatentLikelihood likelihood;
    private final int size;
    private final Lu lu;
    private final Operator.Workspace cholesky;
    private final double[] triangle;
    private final double[] a;
    private final double[] x;
    private final double[] step;
    private final double[] trial;
    private final double[] scratch;

    /** B, and later other matrices. */
    private final double[] work;

    /** The approximate covariance S = K B^-1. */
    private final double[] spread;

    private double objective;

    LaplaceSolver(LatentGaussian model) {
        this.model = model;
        likelihood = new LatentLikelihood(model);
        size = model.sizes().latent();
        lu = new Lu(size);
        Operator factor = new Cholesky("the covariance at the end of Newton's method", size);
        cholesky = factor.newWorkspace();
        triangle = new double[factor.outputs()];
        a = new double[size];
        x = new double[size];
        step = new double[size];
        trial = new double[size];
        scratch = new double[size];
        work = new double[size * size];
        spread = new double[size * size];
    }

    /** The inputs start with K. */
    @Override
    public void forward(double[] in, double[] out) {
        likelihood.bind(in);
        start(in);
        findMode(in);
        likelihood.requireBlocks();
        if (!likelihood.isConcave()) {
            requirePeak(in);
        }
        if (model.output() == LatentGaussian.Output.LOG_MARGINAL) {
            out[0] = objective - 0.5 * lu.logAbsoluteDeterminant();
        } else {
            findSpread(in);
            System.arraycopy(x, 0, out, 0, size);
            System.arraycopy(spread, 0, out, size, spread.length);
        }
    }

    /** Starts from the guess, or from 0 if K cannot reach it. */
    private void start(double[] in) {
        System.arraycopy(in, size * size, a, 0, size);
        if (Simd.dot(a, a) > 0) {
            lu.factor(in);
            lu.solve(a, 0);
            objective = objectiveOrNaN(in, a);
            if (Double.isFinite(objective)) {
                return;
            }
        }
        Arrays.fill(a, 0);
        objective = objective(in, a);
        if (!Double.isFinite(objective)) {
            throw new Rejection("the log likelihood is " + objective + " at the initial guess");
        }
    }

    /** Ends with the likelihood differentiated and B factored at the mode. */
    private void findMode(double[] k) {
        double previous = Double.POSITIVE_INFINITY;
        for (int taken = 0; taken <= model.maxSteps(); taken++) {
            likelihood.differentiate();
            double decrement = newtonStep(k);
            if (!lu.hasPositiveDeterminant()) {
                decrement = Double.NaN; // the step leads to a saddle
            }
            // A decrement that no longer falls is rounding.
            if (previous <= CONVERGED || (previous <= QUADRATIC && Math.abs(decrement) >= previous)) {
                return;
            }
            if (Math.abs(decrement) <= QUADRATIC) {
                Simd.axpy(1, step, 0, a, 0, size);
                objective = objective(k, a);
                previous = Math.abs(decrement);
                continue;
            }
            previous = Double.POSITIVE_INFINITY;
            if (!(decrement > 0 && searchLine(k))) {
                likelihood.makeConcave();
                if (!(newtonStep(k) > 0 && searchLine(k))) {
                    throw new Rejection("no step raises the latent vector's density, though it is not at its mode");
                }
            }
        }
        throw new Rejection("the solver did not find the latent vector's mode in " + model.maxSteps() + " steps");
    }

    /** The sign of the determinant misses a saddle that rises in two directions, but S is indefinite at each. */
    private void requirePeak(double[] k) {
        findSpread(k);
        double largest = 0;
        for (int i = 0; i < size; i++) {
            largest = Math.max(largest, spread[i * size + i]);
        }
        for (int i = 0, entry = 0; i < size; entry += ++i) {
            System.arraycopy(spread, i * size, triangle, entry, i + 1);
            triangle[entry + i] += SINGULAR * largest + Double.MIN_NORMAL;
        }
        cholesky.forward(triangle, work);
    }

    /** Finds the step of a, and returns the Newton decrement: twice the rise that the step promises. */
    private double newtonStep(double[] k) {
        likelihood.multiply(k, work);
        for (int i = 0; i < size; i++) {
            work[i * size + i] += 1;
            step[i] = likelihood.gradient[i] - a[i];
        }
        lu.factor(work);
        multiply(k, step, scratch);
        lu.solve(step, 0);
        return Simd.dot(scratch, step);
    }

    private boolean searchLine(double[] k) {
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
            System.arraycopy(a, 0, trial, 0, size);
            Simd.axpy(Math.scalb(1.0, -halvings), step, 0, trial, 0, size);
            double reached = objectiveOrNaN(k, trial);
            if (reached > objective) {
                objective = reached;
                System.arraycopy(trial, 0, a, 0, size);
                return true;
            }
        }
        return false;
    }

    /** Moves x to K times the coefficients, and returns the log of likelihood times prior without its constant. */
    private double objective(double[] k, double[] coefficients) {
        multiply(k, coefficients, x);
        return likelihood.moveTo(x) - 0.5 * Simd.dot(coefficients, x);
    }

    private double objectiveOrNaN(double[] k, double[] coefficients) {
        try {
            return objective(k, coefficients);
        } catch (Rejection outsideDomain) {
            return Double.NaN;
        }
    }

    private void findSpread(double[] k) {
        System.arraycopy(k, 0, spread, 0, spread.length);
        for (int row = 0; row < size; row++) {
            lu.solveTransposed(spread, row * size);
        }
    }

    @Override
    public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
        if (model.output() == LatentGaussian.Output.MOMENTS) {
            throw new Rejection("laplace_latent_solve has no derivative; use it on data, or in generated quantities");
        }
        double weight = outAdjoint[0];
        findSpread(in);
        // The objective is flat at the mode, so a move of the mode counts only through log det B.
        double[] byMode = step;
        likelihood.pullBackTrace(spread, weight, byMode, inAdjoint);
        multiply(spread, byMode, scratch);
        likelihood.pullBack(weight, scratch, inAdjoint);
        lu.solve(byMode, 0);
        for (int i = 0; i < size; i++) {
            Simd.axpy(0.5 * weight * a[i] + byMode[i], a, 0, inAdjoint, i * size, size);
        }
        // The derivative of log det B by K is W (I - W S)', which needs no further solve.
        likelihood.multiply(spread, work);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                spread[j * size + i] = (i == j ? 1 : 0) - work[i * size + j];
            }
        }
        likelihood.multiply(spread, work);
        Simd.axpy(-0.5 * weight, work, 0, inAdjoint, 0, work.length);
    }

    private void multiply(double[] matrix, double[] vector, double[] product) {
        for (int i = 0; i < size; i++) {
            product[i] = Simd.dot(matrix, i * size, vector, 0, size);
        }
    }
}
