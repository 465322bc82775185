package io.zhat.worker;

import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.function.UnaryOperator;

/**
 * Inverts a prior transform by bisection. That works if each parameter is monotone in its own coordinate, given either
 * the earlier or the later ones, as conditional quantiles are (Rosenblatt 1952).
 *
 * @param transform from unconstrained coordinates to parameters
 */
record InverseTransform(UnaryOperator<double[]> transform) {
    /** Enough to narrow the range of a coordinate to the precision of a double. */
    private static final int BISECTIONS = 56;

    /** The relative error of a parameter that counts as rounding. */
    private static final double TOLERANCE = 1e-9;

    /** Moves the point until the parameters of these indexes have these values. Returns one that has not, if any. */
    OptionalInt solve(SortedMap<Integer, Double> wanted, double[] point) {
        int[] indexes = wanted.keySet().stream().mapToInt(Integer::intValue).toArray();
        double[] targets =
                wanted.values().stream().mapToDouble(Double::doubleValue).toArray();
        double[] scales = new double[indexes.length];
        for (int k = 0; k < indexes.length; k++) {
            scales[k] = bisect(indexes[k], targets[k], point);
        }
        if (firstMissed(indexes, targets, scales, point).isPresent()) {
            for (int k = indexes.length - 1; k >= 0; k--) {
                scales[k] = bisect(indexes[k], targets[k], point);
            }
        }
        return firstMissed(indexes, targets, scales, point);
    }

    /** Solves for one coordinate, and returns the width of the middle of its parameter's prior. */
    private double bisect(int index, double target, double[] point) {
        double rise = at(index, 1, point) - at(index, -1, point);
        double low = -UnitCube.FACE;
        double high = UnitCube.FACE;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            double excess = at(index, middle, point) - target;
            if (excess == 0) {
                break;
            }
            if ((excess > 0) == (rise >= 0)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return Math.abs(rise);
    }

    private double at(int index, double coordinate, double[] point) {
        point[index] = coordinate;
        return transform.apply(point)[index];
    }

    private OptionalInt firstMissed(int[] indexes, double[] targets, double[] scales, double[] point) {
        double[] reached = transform.apply(point);
        for (int k = 0; k < indexes.length; k++) {
            double value = reached[indexes[k]];
            if (!(Math.abs(value - targets[k]) <= TOLERANCE * (Math.abs(value) + scales[k]))) {
                return OptionalInt.of(indexes[k]);
            }
        }
        return OptionalInt.empty();
    }
}
