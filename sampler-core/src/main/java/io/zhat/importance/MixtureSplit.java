package io.zhat.importance;

import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Optional;

/** Finds where to cut a population in two, so that two components may fit it better than one. */
final class MixtureSplit {
    /** A normal sample scores -0.19, a uniform one 0, and separate humps more. */
    private static final double UNLIKE_NORMAL = -0.08;

    private MixtureSplit() {}

    /** Returns a number for each point, whose sign is its side; absent if no cut looks worth the work of a fit. */
    static Optional<double[]> of(Population population, Component current) {
        Columns columns = new Columns(population);
        double[] best = principalScores(columns);
        double bestGain = gain(columns, best);
        for (double[] column : columns.values) {
            double gain = gain(columns, column);
            if (gain > bestGain) {
                best = column;
                bestGain = gain;
            }
        }
        if (bestGain < UNLIKE_NORMAL) {
            // Log scales are seldom linear all along a funnel.
            if (current.hasFunnel()) {
                best = columns.values[current.order[0]];
            } else if (columns.dimension() > SharedCoordinates.FULL_DIMENSION) {
                return Optional.empty();
            }
        }
        double mean = columns.mean(best);
        return Optional.of(Arrays.stream(best).map(value -> value - mean).toArray());
    }

    /** Returns the log likelihood per point that two normals, one each side of the mean, gain over one. */
    private static double gain(Columns columns, double[] values) {
        double mean = columns.mean(values);
        double[] mass = new double[2];
        double[] sum = new double[2];
        double[] squares = new double[2];
        for (int i = 0; i < values.length; i++) {
            double deviation = values[i] - mean;
            int side = deviation < 0 ? 0 : 1;
            mass[side] += columns.weights[i];
            sum[side] += columns.weights[i] * deviation;
            squares[side] += columns.weights[i] * deviation * deviation;
        }
        double gain = 0.5 * PortableMath.log(squares[0] + squares[1]);
        for (int side = 0; side < 2; side++) {
            double centre = sum[side] / mass[side];
            gain += mass[side]
                    * (PortableMath.log(mass[side])
                            - 0.5 * PortableMath.log(squares[side] / mass[side] - centre * centre));
        }
        return Double.isFinite(gain) ? gain : LogSpace.ZERO;
    }

    /** Returns the points' places along the first principal axis of the correlations, by power iteration. */
    private static double[] principalScores(Columns columns) {
        double[] variances = Arrays.stream(columns.values)
                .map(columns::deviations)
                .mapToDouble(d -> Simd.dot(d, d))
                .toArray();
        double[] scores = columns.values[0];
        for (int iteration = 0; iteration < 6; iteration++) {
            double mean = columns.mean(scores);
            double[] weighted = new double[scores.length];
            for (int i = 0; i < weighted.length; i++) {
                weighted[i] = columns.weights[i] * (scores[i] - mean);
            }
            scores = new double[weighted.length];
            for (int j = 0; j < variances.length; j++) {
                double loading = Simd.dot(weighted, columns.values[j]) / variances[j];
                Simd.axpy(loading, columns.values[j], 0, scores, 0, scores.length);
            }
        }
        return scores;
    }
}
