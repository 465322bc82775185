package io.zhat.report;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;

/**
 * Equal bins from {@code start} on.
 *
 * @param shares the share of the weight in each bin, as {@link Floats}
 * @param outside the share that is in none
 * @param discrete whether each bin holds one whole number
 */
record Histogram(double start, double width, String shares, double outside, boolean discrete) implements Serializable {
    private static final int BINS = 40;

    /** Bins the values between {@code low} and {@code high}, so that a heavy tail does not squeeze the rest. */
    static Histogram of(double[] values, IntToDoubleFunction weight, double low, double high) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        boolean whole = true;
        for (int i = 0; i < values.length; i++) {
            if (values[i] >= low && values[i] <= high && Double.isFinite(values[i]) && weight.applyAsDouble(i) > 0) {
                least = Math.min(least, values[i]);
                most = Math.max(most, values[i]);
                whole &= values[i] == Math.rint(values[i]);
            }
        }
        // Bins of whole numbers each hold equally many of them, or the bars would show a comb.
        double width = whole || least == most ? Math.ceil((most - least + 1) / BINS) : (most - least) / BINS;
        double start = whole || least == most ? least - 0.5 : least;
        double[] shares = new double[least > most ? 0 : (int) Math.min(BINS, (most - start) / width + 1)];
        double total = 0;
        double outside = 0;
        for (int i = 0; i < values.length; i++) {
            total += weight.applyAsDouble(i);
            if (values[i] >= least && values[i] <= most) {
                shares[(int) Math.min(shares.length - 1, (values[i] - start) / width)] += weight.applyAsDouble(i);
            } else {
                outside += weight.applyAsDouble(i);
            }
        }
        for (int bin = 0; bin < shares.length; bin++) {
            shares[bin] /= total;
        }
        return new Histogram(start, width, Floats.encode(shares, 0), outside / total, whole && width == 1);
    }

    /** Bins all the values, with equal weights. */
    static Histogram of(double[] values) {
        return of(values, i -> 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
}
