package io.zhat.diagnostics;

import io.zhat.Internal;
import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.jspecify.annotations.Nullable;

/** Sequences of one length, and the R-hat and effective sample size that they give (Vehtari et al. 2021). */
@Internal
public final class Sequences {
    /** Most chains forget within a few lags, which dot products give far more cheaply than a Fourier transform. */
    private static final int DIRECT_LAGS = 192;

    private final double[] centred;
    private final int length;
    final double[] means;
    final double[] variances;
    private double @Nullable [] allLags;

    /** Takes over {@code values}, which holds {@code count} sequences end to end, and centres each. */
    Sequences(double[] values, int count) {
        centred = values;
        length = values.length / count;
        means = new double[count];
        variances = new double[count];
        for (int s = 0; s < count; s++) {
            centre(s);
        }
    }

    /** Copies chains of one length, without splitting them. */
    public static Sequences of(double[][] chains) {
        return new Sequences(Samples.joined(chains), chains.length);
    }

    private void centre(int s) {
        double mean = Samples.mean(centred, s * length, length);
        double squares = 0;
        for (int i = s * length, end = i + length; i < end; i++) {
            centred[i] -= mean;
            squares += centred[i] * centred[i];
        }
        means[s] = mean;
        variances[s] = squares / (length - 1);
    }

    int length() {
        return length;
    }

    double rhat() {
        return Math.sqrt(Samples.variance(means) / Samples.mean(variances) + (length - 1.0) / length);
    }

    /** Returns the effective sample size by Geyer's initial monotone sequence, with the details of R's posterior. */
    public double ess() {
        double within = Samples.mean(variances);
        double total = within * (length - 1) / length + (means.length > 1 ? Samples.variance(means) : 0);
        if (length < 3 || !(total > 0 && Double.isFinite(total))) {
            return Double.NaN;
        }
        double even = 1;
        double pair = even + 1 - (within - autocovariance(1)) / total;
        double smallestPair = pair;
        double sum = 0;
        int lag = 0;
        while (lag < length - 5 && pair > 0) {
            smallestPair = Math.min(smallestPair, pair);
            sum += smallestPair;
            lag += 2;
            even = 1 - (within - autocovariance(lag)) / total;
            pair = even + 1 - (within - autocovariance(lag + 1)) / total;
        }
        double time = lag == 0 ? 2 : -1 + 2 * sum + (even > 0 || pair >= 0 ? even : 0);
        return centred.length / Math.max(time, 1 / StrictMath.log10(centred.length));
    }

    /** Returns the mean over the sequences of their autocovariance, with the length as its divisor. */
    public double autocovariance(int lag) {
        if (lag >= DIRECT_LAGS) {
            if (allLags == null) {
                allLags = transformed();
            }
            return allLags[lag] / centred.length;
        }
        double sum = 0;
        for (int start = 0; start < centred.length; start += length) {
            sum += laggedProduct(start, start + length - lag, lag);
        }
        return sum / centred.length;
    }

    private double laggedProduct(int from, int to, int lag) {
        double[] x = centred;
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            a += x[i] * x[i + lag];
            b += x[i + 1] * x[i + 1 + lag];
            c += x[i + 2] * x[i + 2 + lag];
            d += x[i + 3] * x[i + 3 + lag];
        }
        for (; i < to; i++) {
            a += x[i] * x[i + lag];
        }
        return (a + b) + (c + d);
    }

    /** The real part of the autocovariance of x + iy is that of x plus that of y, so sequences go in pairs. */
    private double[] transformed() {
        int size = 2 * Integer.highestOneBit(2 * length - 1);
        double[][] power = new double[2][size];
        double[][] pair = new double[2][size];
        for (int s = 0; s < means.length; s += 2) {
            for (int part = 0; part < 2; part++) {
                Arrays.fill(pair[part], 0);
                if (s + part < means.length) {
                    System.arraycopy(centred, (s + part) * length, pair[part], 0, length);
                }
            }
            FastFourierTransformer.transformInPlace(pair, DftNormalization.STANDARD, TransformType.FORWARD);
            for (int i = 0; i < size; i++) {
                power[0][i] += pair[0][i] * pair[0][i] + pair[1][i] * pair[1][i];
            }
        }
        FastFourierTransformer.transformInPlace(power, DftNormalization.STANDARD, TransformType.INVERSE);
        return power[0];
    }
}
