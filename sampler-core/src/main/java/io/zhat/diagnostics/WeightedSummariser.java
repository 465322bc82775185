package io.zhat.diagnostics;

import io.zhat.Internal;
import io.zhat.simd.PortableMath;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Summarises weighted draws, one scalar at a time, with self-normalised weights. For one thread. */
@Internal
public final class WeightedSummariser {
    private final double[] weights;
    private final int[] unitEnds;
    private final Ordering ordering = new Ordering();

    private WeightedSummariser(double[] logWeights, int[] unitEnds) {
        double logTotal = Samples.logSumExp(logWeights);
        this.weights = Arrays.stream(logWeights)
                .map(log -> PortableMath.exp(log - logTotal))
                .toArray();
        this.unitEnds = unitEnds;
    }

    /** Returns one for independent draws, as in importance sampling, given as {@code logWeights[batch][draw]}. */
    public static WeightedSummariser ofIndependentDraws(double[][] logWeights) {
        double[] all = Samples.joined(logWeights);
        return new WeightedSummariser(all, IntStream.rangeClosed(1, all.length).toArray());
    }

    /**
     * Returns one for draws that depend on each other within independent replicates, as the particles of SMC do.
     * Errors come from the differences between the replicates, of which there should be 16 or more.
     */
    public static WeightedSummariser ofIndependentReplicates(double[][] logWeights) {
        int[] ends = new int[logWeights.length];
        Arrays.setAll(ends, i -> (i == 0 ? 0 : ends[i - 1]) + logWeights[i].length);
        return new WeightedSummariser(Samples.joined(logWeights), ends);
    }

    /** Returns Kish's effective sample size of the weights alone. */
    public double ess() {
        return 1 / Arrays.stream(weights).map(weight -> weight * weight).sum();
    }

    /** Summarises values that are laid out as the weights were. A draw of weight zero may hold anything. */
    public Summary summarise(String name, double[][] values) {
        double[] all = Samples.joined(values);
        if (all.length != weights.length) {
            throw new IllegalArgumentException(
                    name + " has " + all.length + " draws for " + weights.length + " weights");
        }
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < all.length; i++) {
            if (weights[i] > 0) {
                least = Math.min(least, all[i]);
                most = Math.max(most, all[i]);
            } else {
                all[i] = 0;
            }
        }
        if (!(least < most)) {
            return least == most ? Summary.constant(name, least) : Summary.undefined(name);
        }
        int[] order = ordering.of(all);
        double q5 = quantile(all, order, 0.05);
        double q95 = quantile(all, order, 0.95);
        Estimate plain = estimate(i -> all[i]);
        double essTail = Math.min(
                estimate(i -> all[i] <= q5 ? 1 : 0).ess(),
                estimate(i -> all[i] <= q95 ? 1 : 0).ess());
        return new Summary(
                name,
                plain.mean,
                Math.sqrt(plain.variance),
                Math.sqrt(plain.squaredError),
                q5,
                quantile(all, order, 0.5),
                q95,
                Double.NaN,
                plain.ess(),
                q95 < most ? essTail : Double.NaN,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                "");
    }

    private record Estimate(double mean, double variance, double squaredError) {
        double ess() {
            return variance / squaredError;
        }
    }

    /** The delta method for a ratio (Owen 2013, section 9.2), over whichever units are independent. */
    private Estimate estimate(IntToDoubleFunction value) {
        double mean = 0;
        for (int i = 0; i < weights.length; i++) {
            mean += weights[i] * value.applyAsDouble(i);
        }
        double variance = 0;
        double squaredError = 0;
        int i = 0;
        for (int end : unitEnds) {
            double residual = 0;
            for (; i < end; i++) {
                double deviation = value.applyAsDouble(i) - mean;
                residual += weights[i] * deviation;
                variance += weights[i] * deviation * deviation;
            }
            squaredError += residual * residual;
        }
        int units = unitEnds.length;
        return new Estimate(mean, variance, units < 2 ? Double.NaN : squaredError * units / (units - 1));
    }

    private double quantile(double[] values, int[] order, double probability) {
        double below = 0;
        for (int index : order) {
            below += weights[index];
            if (below >= probability) {
                return values[index];
            }
        }
        return Double.NaN;
    }
}
