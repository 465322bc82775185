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
        if (Double.isFinite(logDensity)) {
            // Above and below on each axis in turn, as one batch.
            double[] sides = new double[2 * point.length];
            double[] moved = point.clone();
            density.logDensities(
                    k -> {
                        int previous = Math.max(0, k - 1) / 2;
                        moved[previous] = point[previous];
                        moved[k / 2] = side(point, k);
                        return moved;
                    },
                    sides);
            for (int k = 0; k < sides.length; k += 2) {
                gradient[k / 2] = (sides[k] - sides[k + 1]) / (side(point, k) - side(point, k + 1));
            }
        }
        return logDensity;
    }

    private double side(double[] point, int k) {
        double centre = point[k / 2];
        double step = steps == null ? RELATIVE_STEP * Math.max(1, Math.abs(centre)) : steps[k / 2];
        return k % 2 == 0 ? centre + step : centre - step;
    }
}
