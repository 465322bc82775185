package io.zhat.importance;

import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;

/** A population by coordinates, each about its median, as regressions want it. */
final class Columns {

    /** So many resampled points give a median to a sixth of the spread, which is all that centring needs. */
    private static final int MEDIAN_OF = 63;

    final double[] weights;
    final double effectiveSize;
    final double[] centre;
    final double[][] values;

    /** Empty if the population has none. */
    final double[][] gradients;

    Columns(Population population) {
        int dimension = population.dimension();
        weights = population.weights;
        effectiveSize = population.effectiveSize();
        values = transposed(population.points, dimension);
        gradients = transposed(population.gradients, population.hasGradients() ? dimension : 0);
        int[] picks = Resampling.systematic(weights, MEDIAN_OF, 0.5);
        double[] picked = new double[MEDIAN_OF];
        centre = new double[dimension];
        for (int j = 0; j < dimension; j++) {
            double[] column = values[j];
            Arrays.setAll(picked, k -> column[picks[k]]);
            Arrays.sort(picked);
            centre[j] = picked[MEDIAN_OF / 2];
            for (int i = 0; i < column.length; i++) {
                column[i] -= centre[j];
            }
        }
    }

    int dimension() {
        return values.length;
    }

    double mean(double[] column) {
        return Simd.dot(weights, column);
    }

    double meanSize(double[] column) {
        double mean = 0;
        for (int i = 0; i < column.length; i++) {
            mean += weights[i] * Math.abs(column[i]);
        }
        return mean;
    }

    /** Returns the column less its mean, with each entry times the root of its weight: dot products are covariances. */
    double[] deviations(double[] column) {
        double mean = mean(column);
        double[] deviations = new double[column.length];
        for (int i = 0; i < column.length; i++) {
            deviations[i] = Math.sqrt(weights[i]) * (column[i] - mean);
        }
        return deviations;
    }

    /** Returns log |x|. An exact zero, such as the median's own, gets the mean of the others. */
    double[] logSizes(double[] column) {
        double[] logs = new double[column.length];
        double sum = 0;
        double mass = 0;
        for (int i = 0; i < logs.length; i++) {
            if (column[i] != 0) {
                logs[i] = PortableMath.log(Math.abs(column[i]));
                sum += weights[i] * logs[i];
                mass += weights[i];
            }
        }
        for (int i = 0; i < logs.length; i++) {
            logs[i] = column[i] == 0 ? sum / mass : logs[i];
        }
        return logs;
    }

    /** Returns the squared correlation of two {@link #deviations}, or 0 if chance could well explain it. */
    double dependence(double[] a, double[] b) {
        double covariance = Simd.dot(a, b);
        double squared = covariance * covariance / (Simd.dot(a, a) * Simd.dot(b, b));
        return squared * effectiveSize > 14 ? squared : 0;
    }

    private static double[][] transposed(double[][] rows, int width) {
        double[][] columns = new double[width][rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < width; j++) {
                columns[j][i] = rows[i][j];
            }
        }
        return columns;
    }
}
