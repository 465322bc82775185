package io.zhat.task;

import io.zhat.model.Density;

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
