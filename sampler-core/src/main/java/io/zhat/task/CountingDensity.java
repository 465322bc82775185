package io.zhat.task;

import io.zhat.model.Density;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Counts evaluations, and turns a result of NaN or plus infinity into minus infinity so that it is rejected. */
public final class CountingDensity implements Density {
    private final Density density;
    private long gradients;
    private long densities;
    private long invalid;

    public CountingDensity(Density density) {
        this.density = density;
    }

    @Override
    public double logDensity(double[] point) {
        densities++;
        return checked(density.logDensity(point));
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        gradients++;
        return checked(density.logDensity(point, gradient));
    }

    @Override
    public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
        density.logDensities(
                i -> {
                    Cancellation.check();
                    double[] point = points.apply(i);
                    densities += point == null ? 0 : 1;
                    return point;
                },
                results);
        Arrays.setAll(results, i -> checked(results[i]));
    }

    public Work work() {
        return new Work(gradients, densities, invalid);
    }

    private double checked(double logDensity) {
        Cancellation.check();
        if (logDensity < Double.POSITIVE_INFINITY) {
            return logDensity;
        }
        invalid++;
        return Double.NEGATIVE_INFINITY;
    }
}
