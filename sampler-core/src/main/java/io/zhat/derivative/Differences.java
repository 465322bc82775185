package io.zhat.derivative;

import io.zhat.model.Density;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Central differences. Each method moves the point and puts it back. */
public final class Differences {
    private Differences() {}

    /** Returns the derivative of the log density along coordinate {@code i}. */
    public static double slope(Density density, double[] point, int i, double step) {
        double centre = point[i];
        point[i] = centre + step;
        double above = density.logDensity(point);
        point[i] = centre - step;
        double below = density.logDensity(point);
        point[i] = centre;
        return (above - below) / ((centre + step) - (centre - step));
    }

    /** Returns the derivatives along coordinate {@code i} of a function that writes {@code size} values. */
    public static double[] slopes(
            BiConsumer<double[], double[]> function, int size, double[] point, int i, double step) {
        double centre = point[i];
        double[] above = new double[size];
        double[] below = new double[size];
        point[i] = centre + step;
        function.accept(point, above);
        point[i] = centre - step;
        function.accept(point, below);
        point[i] = centre;
        Arrays.setAll(above, k -> (above[k] - below[k]) / ((centre + step) - (centre - step)));
        return above;
    }
}
