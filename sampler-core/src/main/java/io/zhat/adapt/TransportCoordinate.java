package io.zhat.adapt;

import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;

/**
 * One coordinate of a {@link TransportMap}: x = mean + y / sqrt(precision), where both depend on earlier coordinates.
 * With r a {@link ScaleFactor}, the precision is a + b r^2, and mean times precision is a quadratic in r whose
 * coefficients are linear in a few coordinates, the locations. That is exact for a normal effect with normal data:
 * r = 1 / tau if the effect is centred, and r = tau if it is not. It remembers the last point, so it is for one thread.
 */
final class TransportCoordinate {
    /** The powers 0, 1 and 2 of r. */
    static final int POWERS = 3;

    final int coordinate;
    final ScaleFactor factor;
    private final double basePrecision;
    private final double scaledPrecision;
    private final int[] locations;
    /** A coefficient for each power: first of the constant, then of each location. */
    private final double[] coefficients;

    private double r;
    private double variance;
    private double scale;
    private double mean;
    // Derivatives by log r, the last at a fixed y.
    private double logScaleSlope;
    private double meanSlope;
    private double valueSlope;

    TransportCoordinate(
            int coordinate,
            ScaleFactor factor,
            double basePrecision,
            double scaledPrecision,
            int[] locations,
            double[] coefficients) {
        this.coordinate = coordinate;
        this.factor = factor;
        this.basePrecision = basePrecision;
        this.scaledPrecision = scaledPrecision;
        this.locations = locations;
        this.coefficients = coefficients;
    }

    /** Takes the earlier coordinates, and returns the scale. */
    double condition(double[] x) {
        return condition(x, PortableMath.exp(factor.log(x)));
    }

    /** Does the same for a caller that knows the value of the factor. */
    double condition(double[] x, double factorValue) {
        r = factorValue;
        double constant = coefficients[0];
        double linear = coefficients[1];
        double quadratic = coefficients[2];
        for (int k = 0, at = POWERS; k < locations.length; k++, at += POWERS) {
            double location = x[locations[k]];
            constant += coefficients[at] * location;
            linear += coefficients[at + 1] * location;
            quadratic += coefficients[at + 2] * location;
        }
        double scaled = scaledPrecision * r * r;
        variance = 1 / (basePrecision + scaled);
        scale = Math.sqrt(variance);
        mean = (constant + r * (linear + r * quadratic)) * variance;
        logScaleSlope = -scaled * variance;
        meanSlope = r * (linear + 2 * r * quadratic) * variance + 2 * mean * logScaleSlope;
        return scale;
    }

    /** Returns x for y. This or {@link #standardise} follows {@link #condition}. */
    double value(double y) {
        valueSlope = meanSlope + scale * y * logScaleSlope;
        return mean + scale * y;
    }

    /** Returns y for x. */
    double standardise(double x) {
        valueSlope = meanSlope + (x - mean) * logScaleSlope;
        return (x - mean) / scale;
    }

    /** Changes the gradient of a log density in x to that of the log density in y, with its Jacobian. */
    void pullBack(double[] gradient) {
        double own = gradient[coordinate];
        gradient[coordinate] = own * scale;
        factor.pullBack(own * valueSlope + logScaleSlope, gradient);
        double weight = own * variance;
        for (int k = 0, at = POWERS; k < locations.length; k++, at += POWERS) {
            gradient[locations[k]] +=
                    weight * (coefficients[at] + r * (coefficients[at + 1] + r * coefficients[at + 2]));
        }
    }

    /** Returns the derivative of the log scale by log r, at the last point. */
    double logScaleSlope() {
        return logScaleSlope;
    }

    /** Returns whether it only shifts and stretches its coordinate, as any metric does. */
    boolean isConstant() {
        return factor.equals(ScaleFactor.ONE) && locations.length == 0;
    }

    /** Returns about how many nanoseconds it adds to a gradient. */
    double cost() {
        return 8 + 3 * locations.length;
    }

    void write(StateWriter out) {
        out.writeInt(coordinate);
        factor.write(out);
        out.writeDouble(basePrecision);
        out.writeDouble(scaledPrecision);
        out.writeList(Arrays.stream(locations).boxed().toList(), out::writeInt);
        out.writeDoubles(coefficients);
    }

    static TransportCoordinate read(StateReader in) {
        return new TransportCoordinate(
                in.readInt(),
                ScaleFactor.read(in),
                in.readDouble(),
                in.readDouble(),
                in.readList(in::readInt).stream().mapToInt(Integer::intValue).toArray(),
                in.readDoubles());
    }
}
