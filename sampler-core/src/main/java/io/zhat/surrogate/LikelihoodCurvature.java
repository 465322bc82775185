package io.zhat.surrogate;

import io.zhat.linalg.Cholesky;
import io.zhat.linalg.SymmetricEigen;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Minus the Hessian of a likelihood, from central differences of its gradient, all of which share their passes. */
final class LikelihoodCurvature {
    /**
     * The step, in standard deviations of a feature given the others. Along a direction in which the likelihood is flat
     * the error of the differences must stay below the prior's curvature, and it grows as the square of this.
     */
    private static final double STEP = 0.01;

    /** The step as a share of a feature whose spread is not known, and the least feature that it is a share of. */
    private static final double BLIND_STEP = 1e-6, SMALL_FEATURE = 0.01;

    /** What is added to the unit diagonal to outweigh rounding; if the last is too little, the curvature is wrong in sign. */
    private static final double LEAST_RIDGE = 1e-13, MOST_RIDGE = 1e-6;

    private LikelihoodCurvature() {}

    /**
     * Returns a positive definite matrix, unless a gradient is not finite.
     *
     * @param sums gives the value and the gradient at each vector of features
     * @param rough an earlier curvature, which sets the steps
     */
    static Optional<double[][]> at(double[] centre, UnaryOperator<double[][]> sums, double @Nullable [][] rough) {
        int size = centre.length;
        double[][] points = new double[2 * size][];
        for (int i = 0; i < size; i++) {
            double blind = BLIND_STEP * (Math.abs(centre[i]) + SMALL_FEATURE);
            // A feature that the rough curvature has not seen must not get a step that leaves its neighbourhood.
            double step =
                    rough == null ? blind : Math.min(STEP / Math.sqrt(rough[i][i]), blind / Math.sqrt(BLIND_STEP));
            for (int side = 0; side < 2; side++) {
                points[2 * i + side] = centre.clone();
                points[2 * i + side][i] += (side == 0 ? -1 : 1) * Math.max(step, 4 * Math.ulp(centre[i]));
            }
        }
        double[][] gradients = sums.apply(points);
        if (!Arrays.stream(gradients).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            return Optional.empty();
        }
        double[][] curvature = new double[size][size];
        for (int i = 0; i < size; i++) {
            double width = points[2 * i + 1][i] - points[2 * i][i];
            for (int j = 0; j < size; j++) {
                double half = 0.5 * (gradients[2 * i][1 + j] - gradients[2 * i + 1][1 + j]) / width;
                curvature[i][j] += half;
                curvature[j][i] += half;
            }
        }
        return Optional.of(definite(curvature));
    }

    static double[][] times(double factor, double[][] curvature) {
        return Arrays.stream(curvature)
                .map(row -> Arrays.stream(row).map(x -> factor * x).toArray())
                .toArray(double[][]::new);
    }

    private static double[][] definite(double[][] curvature) {
        int size = curvature.length;
        double[] scales = new double[size];
        Arrays.setAll(scales, i -> curvature[i][i] == 0 ? 1 : Math.sqrt(Math.abs(curvature[i][i])));
        double[][] unit = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                unit[i][j] = curvature[i][j] / (scales[i] * scales[j]);
            }
        }
        double[][] mended = withRidge(unit).orElseGet(() -> mirrored(unit));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                mended[i][j] *= scales[i] * scales[j];
            }
        }
        return mended;
    }

    private static Optional<double[][]> withRidge(double[][] unit) {
        for (double ridge = LEAST_RIDGE; ridge <= MOST_RIDGE; ridge *= 10) {
            double[][] raised = times(1, unit);
            for (int i = 0; i < raised.length; i++) {
                raised[i][i] += ridge;
            }
            if (Cholesky.of(raised).isPresent()) {
                return Optional.of(raised);
            }
        }
        return Optional.empty();
    }

    /** Takes the eigenvalues without their signs, with which Newton's method leaves a saddle (Dauphin et al. 2014). */
    private static double[][] mirrored(double[][] unit) {
        SymmetricEigen eigen = SymmetricEigen.of(unit);
        double[][] mirrored = new double[unit.length][unit.length];
        for (int k = 0; k < unit.length; k++) {
            double[] vector = eigen.vector(k);
            for (int i = 0; i < unit.length; i++) {
                double factor = (Math.abs(eigen.value(k)) + LEAST_RIDGE) * vector[i];
                Simd.axpy(factor, vector, 0, mirrored[i], 0, vector.length);
            }
        }
        return mirrored;
    }
}
