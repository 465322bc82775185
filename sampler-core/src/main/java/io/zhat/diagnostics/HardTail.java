package io.zhat.diagnostics;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds a long tail in which the sampler's steps fail. Chains enter such a tail seldom and stay long, so most runs see too
 * little of it: the mean and the sd come out too small, and so do their errors, while R-hat and ESS look well.
 */
final class HardTail {
    /** A normal has 3. */
    private static final double LONG_TAIL_KURTOSIS = 5;

    /** The acceptance of fewer draws may be low by chance. */
    private static final double FEWEST_DRAWS = 10;

    /** A kernel that aims lower, such as a random walk, rejects steps everywhere. */
    private static final double LEAST_USUAL_ACCEPTANCE = 0.6;

    private static final double FAILING_SHARE = 0.6;

    private final Supplier<double[][]> source;
    private double @Nullable [] acceptance;

    /** {@code source} gives {@code accept_stat__} by [chain][draw], or no chains. It is asked at most once. */
    HardTail(Supplier<double[][]> source) {
        this.source = source;
    }

    /** Returns the relative Monte Carlo error of the sd if the draws have such a tail, and otherwise NaN. */
    double errorOfSd(double[] draws, double[] scratch, ToDoubleFunction<double[]> ess) {
        double mean = Samples.mean(draws);
        double second = 0;
        double fourth = 0;
        for (double draw : draws) {
            double square = (draw - mean) * (draw - mean);
            second += square;
            fourth += square * square;
        }
        // Kish's effective number of the draws that set the variance.
        double setting = second * second / fourth;
        double kurtosis = draws.length / setting;
        if (!(kurtosis > LONG_TAIL_KURTOSIS && setting >= FEWEST_DRAWS && stepsFail(draws, mean, second))) {
            return Double.NaN;
        }
        Arrays.setAll(scratch, i -> (draws[i] - mean) * (draws[i] - mean));
        return 0.5 * Math.sqrt((kurtosis - 1) / ess.applyAsDouble(scratch));
    }

    /** Compares the usual acceptance with that of the draws weighted by their shares of the variance. */
    private boolean stepsFail(double[] draws, double mean, double squares) {
        if (acceptance == null) {
            acceptance = Samples.halvesJoined(source.get());
        }
        if (acceptance.length != draws.length) {
            return false;
        }
        double inTail = 0;
        for (int i = 0; i < draws.length; i++) {
            inTail += acceptance[i] * (draws[i] - mean) * (draws[i] - mean) / squares;
        }
        double usual = Samples.mean(acceptance);
        return usual >= LEAST_USUAL_ACCEPTANCE && inTail < FAILING_SHARE * usual;
    }
}
