package io.zhat.adapt;

import io.zhat.simd.Simd;

/** Sums of squares and products of draws and gradients, along one direction or added over several. */
record SumsOfSquares(double points, double gradients, double products) {
    static final SumsOfSquares NONE = new SumsOfSquares(0, 0, 0);

    static SumsOfSquares of(double[] points, double[] gradients) {
        return new SumsOfSquares(Simd.dot(points, points), Simd.dot(gradients, gradients), Simd.dot(points, gradients));
    }

    SumsOfSquares plus(SumsOfSquares other) {
        return new SumsOfSquares(points + other.points, gradients + other.gradients, products + other.products);
    }

    SumsOfSquares minus(SumsOfSquares other) {
        return new SumsOfSquares(points - other.points, gradients - other.gradients, products - other.products);
    }

    /** Returns the variance of the normal distribution that fits best. */
    double variance() {
        return Math.sqrt(points / gradients);
    }

    /** Returns the correlation of draws and gradients, which is -1 for a normal target. */
    double correlation() {
        return products / Math.sqrt(points * gradients);
    }

    /** Returns the spread in coordinates that a metric with this variance has whitened. */
    SumsOfSquares whitened(double variance) {
        return new SumsOfSquares(points / variance, gradients * variance, products);
    }

    /** Returns the Fisher divergence from a standard normal, scaled to be 0 for a perfect fit and 1 for none at all. */
    double misfit() {
        return 1 + 2 * products / (points + gradients);
    }
}
