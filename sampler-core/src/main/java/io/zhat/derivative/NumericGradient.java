package io.zhat.derivative;

import io.zhat.model.Density;
import org.jspecify.annotations.Nullable;

/** Gives a gradient by central differences to a density that has none, so that it can be maximised. */
@SuppressWarnings("ArrayRecordComponent")
public record NumericGradient(Density density, double @Nullable [] steps) implements Density {
    /** The cube root of the precision of a double, which balances rounding against truncation. */
    private static final double RELATIVE_STEP = 6e-6;

    /** Uses steps in proportion to the coordinates, in place of a given step for each. */
    public NumericGradient(Density density) {
        this(density, null);
    }

    @Override
    public double logDensity(double[] point) {
        return density.logDensity(point);
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        double logDensity = density.logDensity(point);
        for (int i = 0; i < point.length && Double.isFinite(logDensity); i++) {
            double step = steps == null ? RELATIVE_STEP * Math.max(1, Math.abs(point[i])) : steps[i];
            gradient[i] = Differences.slope(density, point, i, step);
        }
        return logDensity;
    }
}
