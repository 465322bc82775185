package io.zhat.surrogate;

import io.zhat.linalg.Matrices;
import io.zhat.simd.Simd;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The expansion of a likelihood to second order about a vector of features.
 *
 * @param curvature minus the Hessian, or something close to it that is positive definite
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Quadratic(double[] centre, double height, double[] slope, double[][] curvature) implements Serializable {
    /** Returns the value at {@code features}, and overwrites {@code gradient}. {@code gap} is scratch space. */
    double at(double[] features, double[] gradient, double[] gap) {
        Arrays.setAll(gap, i -> features[i] - centre[i]);
        Arrays.setAll(gradient, i -> slope[i] - Simd.dot(curvature[i], gap));
        return height + 0.5 * (Simd.dot(slope, gap) + Simd.dot(gradient, gap));
    }

    /** Returns the squared distance of two vectors of features, in standard deviations of the likelihood. */
    static double squaredDistance(double[][] curvature, double[] from, double[] to) {
        double[] gap = to.clone();
        Simd.axpy(-1, from, 0, gap, 0, gap.length);
        return Simd.dot(gap, Matrices.times(curvature, gap));
    }
}
