package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/**
 * A linear map x = T z under which the target is close to a standard normal in z. Kernels keep momenta and random steps
 * in z, so they know nothing of its form. The inverse mass matrix is T T'. For one thread.
 */
public sealed interface Metric permits DiagonalMetric, LowRankMetric, DenseMetric {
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
        return read(in.readInt(), in);
    }

    /** Reads what follows a metric's tag. */
    static Metric read(int tag, StateReader in) {
        return switch (tag) {
            case DiagonalMetric.TAG -> new DiagonalMetric(in.readDoubles());
            case DenseMetric.TAG -> new DenseMetric(Cholesky.read(in));
            case LowRankMetric.TAG -> new LowRankMetric(in.readDoubles(), in.readDoubles(), in.readDoubles());
            default -> throw new IllegalStateException("unknown kind of metric: " + tag);
        };
    }

    void write(StateWriter out);

    /** Sets {@code to} to {@code from} plus {@code length} times T {@code direction}. The two may be one array. */
    void move(double[] from, double length, double[] direction, double[] to);

    /** Sets {@code force} to T' {@code gradient}, the gradient with respect to z. The two may be one array. */
    void whiten(double[] gradient, double[] force);

    /** Returns the number of directions that have a scale of their own, apart from the coordinates. */
    int rank();

    /** Returns the diagonal of T T'. */
    double[] variances();
}
