package io.zhat.pathfinder;

import io.zhat.linalg.Cholesky;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The normal distribution that L-BFGS suggests at a point of its path. Scaled by L-BFGS's diagonal, its covariance is the
 * identity but for the few directions that the remembered steps span, so a draw and a density take linear time.
 */
final class LbfgsNormal implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A vector of which less than this share lies outside the basis adds only rounding errors to it. */
    private static final double DEPENDENT = 1e-8;

    private final double[] mean;
    private final double[] scales;

    /** Orthonormal, in the scaled coordinates. */
    private final double[][] basis;

    /** Of the covariance within the basis. */
    private final Cholesky factor;

    private final double logConstant;

    private LbfgsNormal(double[] mean, double[] scales, double[][] basis, Cholesky factor) {
        this.mean = mean;
        this.scales = scales;
        this.basis = basis;
        this.factor = factor;
        logConstant = -0.5 * (mean.length * PortableMath.log(2 * Math.PI) + factor.logDeterminant())
                - Arrays.stream(scales).map(PortableMath::log).sum();
    }

    /** Returns nothing if rounding has left the covariance without a factor. */
    static Optional<LbfgsNormal> at(Lbfgs path) {
        double[] scales = Arrays.stream(path.variances()).map(Math::sqrt).toArray();
        List<double[]> basis = new ArrayList<>();
        path.steps().forEach(step -> extend(basis, vector(scales.length, i -> step[i] / scales[i])));
        path.falls().forEach(fall -> extend(basis, vector(scales.length, i -> fall[i] * scales[i])));

        double[][] within = new double[basis.size()][];
        for (int k = 0; k < within.length; k++) {
            double[] direction = basis.get(k);
            double[] product = vector(scales.length, i -> direction[i] / scales[i]);
            path.multiplyByCovariance(product);
            Arrays.setAll(product, i -> product[i] / scales[i]);
            within[k] = vector(within.length, j -> Simd.dot(basis.get(j), product));
        }
        // The mean is one Newton step ahead.
        double[] mean = path.gradient().clone();
        path.multiplyByCovariance(mean);
        Simd.axpy(1, path.point(), 0, mean, 0, mean.length);
        return Cholesky.of(within).map(factor -> new LbfgsNormal(mean, scales, basis.toArray(double[][]::new), factor));
    }

    private static double[] vector(int size, IntToDoubleFunction element) {
        double[] vector = new double[size];
        Arrays.setAll(vector, element);
        return vector;
    }

    /** Gram and Schmidt's method, run twice, which is enough to make it orthogonal to rounding. */
    private static void extend(List<double[]> basis, double[] vector) {
        double length = Math.sqrt(Simd.dot(vector, vector));
        for (int pass = 0; pass < 2; pass++) {
            basis.forEach(other -> Simd.axpy(-Simd.dot(other, vector), other, 0, vector, 0, vector.length));
        }
        double rest = Math.sqrt(Simd.dot(vector, vector));
        if (rest > DEPENDENT * length) {
            basis.add(vector(vector.length, i -> vector[i] / rest));
        }
    }

    /** Overwrites {@code point} with a draw, and returns its log density. */
    double draw(RandomStream random, double[] point) {
        Arrays.setAll(point, i -> random.nextNormal());
        double logDensity = logConstant - 0.5 * Simd.dot(point, point);
        double[] along = vector(basis.length, k -> Simd.dot(basis[k], point));
        double[] stretched = new double[along.length];
        factor.multiply(along, stretched);
        for (int k = 0; k < basis.length; k++) {
            Simd.axpy(stretched[k] - along[k], basis[k], 0, point, 0, point.length);
        }
        Arrays.setAll(point, i -> mean[i] + scales[i] * point[i]);
        return logDensity;
    }

    double logDensity(double[] point) {
        double[] across = vector(point.length, i -> (point[i] - mean[i]) / scales[i]);
        double[] along = vector(basis.length, k -> Simd.dot(basis[k], across));
        for (int k = 0; k < basis.length; k++) {
            Simd.axpy(-along[k], basis[k], 0, across, 0, across.length);
        }
        factor.solveLower(along);
        return logConstant - 0.5 * (Simd.dot(across, across) + Simd.dot(along, along));
    }
}
