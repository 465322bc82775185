package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.LogSpace;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.math3.util.MathArrays;

/** Densities with a known integral whose mass a plain search misses. All have a standard normal prior. */
public final class HardIntegrals {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    private HardIntegrals() {}

    /** Returns normal humps of the given masses, each with one width in all coordinates. */
    public static KnownIntegral humps(double[] masses, double[] widths, double[]... centres) {
        int dimension = centres[0].length;
        return withPrior(dimension, Math.log(Arrays.stream(masses).sum()), (x, gradient) -> {
            double[] terms = new double[masses.length];
            Arrays.setAll(
                    terms,
                    k -> Math.log(masses[k])
                            - dimension * (Math.log(widths[k]) + LOG_ROOT_TWO_PI)
                            - 0.5 * Math.pow(MathArrays.distance(x, centres[k]) / widths[k], 2));
            double[] shares = LogSpace.shares(terms);
            Arrays.fill(gradient, 0);
            for (int k = 0; k < terms.length; k++) {
                for (int i = 0; i < dimension; i++) {
                    gradient[i] += shares[k] * (centres[k][i] - x[i]) / (widths[k] * widths[k]);
                }
            }
            return Samples.logSumExp(terms);
        });
    }

    /** Returns a spike with 90% of the mass on the slope of a standard normal, which hides it from the top. */
    public static KnownIntegral spike(int dimension, double offset, double width) {
        double[] centre = new double[dimension];
        Arrays.fill(centre, offset);
        return humps(new double[] {1, 9}, new double[] {1, width}, new double[dimension], centre);
    }

    /** Returns independent coordinates with two modes each, of masses 2 and 1. */
    public static KnownIntegral wells(int dimension) {
        KnownIntegral well = humps(new double[] {2, 1}, new double[] {0.15, 0.1}, new double[] {1}, new double[] {-1});
        return withPrior(dimension, dimension * Math.log(3), (x, gradient) -> {
            double sum = 0;
            double[] slope = new double[1];
            for (int i = 0; i < dimension; i++) {
                sum += well.formula().at(new double[] {x[i]}, slope);
                gradient[i] = slope[0];
            }
            return sum;
        });
    }

    /**
     * Returns the prior times exp(height cos(k x) cos(k y)), whose modes are the black squares of a chessboard. For a
     * large k the mean of that factor is I0(height / 2)^2, with I0 the modified Bessel function.
     */
    public static KnownIntegral chessboard(double k, double height) {
        double bessel = IntStream.range(0, 64)
                .mapToDouble(i -> Math.exp(height / 2 * Math.cos(Math.PI * i / 32)))
                .average()
                .orElseThrow();
        return withPrior(2, 2 * Math.log(bessel), (x, gradient) -> {
            gradient[0] = -x[0] - height * k * Math.sin(k * x[0]) * Math.cos(k * x[1]);
            gradient[1] = -x[1] - height * k * Math.cos(k * x[0]) * Math.sin(k * x[1]);
            return height * Math.cos(k * x[0]) * Math.cos(k * x[1]) - 0.5 * Simd.dot(x, x) - 2 * LOG_ROOT_TWO_PI;
        });
    }

    /** Returns the prior where the coordinates ascend, which is one part in d! of it. */
    public static KnownIntegral ascending(int dimension) {
        return withPrior(dimension, -CombinatoricsUtils.factorialLog(dimension), (x, gradient) -> {
            Arrays.setAll(gradient, i -> -x[i]);
            return MathArrays.isMonotonic(x, MathArrays.OrderDirection.INCREASING, false)
                    ? -0.5 * Simd.dot(x, x) - dimension * LOG_ROOT_TWO_PI
                    : LogSpace.ZERO;
        });
    }

    public static KnownIntegral withPrior(int dimension, double logZ, KnownIntegral.Formula formula) {
        return new KnownIntegral(dimension, formula, logZ, true, 1);
    }
}
