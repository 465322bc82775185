package io.zhat.adapt;

import io.zhat.simd.Simd;

/** Sums of squares and products of draws and gradients, along one direction or added over several. */
record Spread(double points, double gradients, double products) {
    static final Spread NONE = new Spread(0, 0, 0);

    static Spread of(double[] points, double[] gradients) {
        return new Spread(Simd.dot(points, points), Simd.dot(gradients, gradients), Simd.dot(points, gradients));
    }

    Spread plus(Spread other) {
        return new Spread(points + other.points, gradients + other.gradients, products + other.products);
    }

    Spread minus(Spread other) {
        return new Spread(points - other.points, gradients - other.gradients, products - other.products);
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
    Spread whitened(double variance) {
        return new Spread(points / variance, gradients * variance, products);
    }

    /** Returns the Fisher divergence from a standard normal, scaled to be 0 for a perfect fit and 1 for none at all. */
    double misfit() {
        return 1 + 2 * products / (points + gradients);
    }
}
