package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/**
 * A linear map x = T z under which the target is close to a standard normal in z. Kernels keep momenta and random steps
 * in z, so they know nothing of its form. The inverse mass matrix is T T'. For one thread.
 */
public sealed interface Metric permits DiagonalMetric, DenseMetric {
    /** Returns the metric with the given diagonal of T. */
    static Metric diagonal(double[] scales) {
        return new DiagonalMetric(scales);
    }

    static Metric identity(int dimension) {
        double[] ones = new double[dimension];
        Arrays.fill(ones, 1);
        return diagonal(ones);
    }

    /** Returns the metric whose inverse mass matrix has the given factor. */
    static Metric dense(Cholesky factor) {
        return new DenseMetric(factor);
    }

    static Metric read(StateReader in) {
        int tag = in.readInt();
        return switch (tag) {
            case DiagonalMetric.TAG -> new DiagonalMetric(in.readDoubles());
            case DenseMetric.TAG -> new DenseMetric(Cholesky.read(in));
            default -> throw new IllegalStateException("unknown kind of metric: " + tag);
        };
    }

    void write(StateWriter out);

    /** Adds {@code length} times T {@code direction} to {@code point}. */
    void move(double length, double[] direction, double[] point);

    /** Sets {@code force} to T' {@code gradient}, the gradient with respect to z. */
    void whiten(double[] gradient, double[] force);

    /** Returns the diagonal of T T'. */
    double[] variances();
}
