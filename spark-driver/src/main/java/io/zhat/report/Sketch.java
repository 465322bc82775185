package io.zhat.report;

import io.zhat.diagnostics.Ordering;
import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Sequences;
import io.zhat.diagnostics.Summary;
import io.zhat.draws.Draws;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the plots of one scalar need. Arrays are {@link Floats}. All but {@code picked} rest on every draw.
 *
 * @param origin what {@code picked} and {@code running} count from
 * @param ranks for each traced chain, the share of its draws in each twentieth of the pooled ranks
 * @param autocorrelation of each traced chain, from lag 0 on
 * @param running for each traced chain, or else for all draws together, the mean of the first 1/25, 2/25, ... of them
 */
record Sketch(
        String name,
        double origin,
        double mean,
        double mcse,
        double q5,
        double q95,
        String picked,
        Histogram histogram,
        List<String> ranks,
        List<String> autocorrelation,
        List<String> running)
        implements Serializable {
    private static final int RANK_BINS = 20;
    private static final int LAGS = 30;
    private static final int RUNNING_STEPS = 25;

    /** Makes sketches on one thread. */
    static final class Maker {
        private final Picks picks;
        private final double @Nullable [] weights;
        private final boolean byChain;
        private final Ordering ordering = new Ordering();

        Maker(Draws draws, Picks picks) {
            this.picks = picks;
            byChain = draws.areChains() && draws.areRectangular();
            weights = draws.areRectangular() ? null : draws.weights();
        }

        Sketch sketch(Summary summary, double[][] chains) {
            double origin = Double.isFinite(summary.q50()) ? summary.q50() : 0;
            double[] all = weights == null ? interleaved(chains) : Samples.joined(chains);
            IntToDoubleFunction weight = i -> weights == null ? 1 : weights[i];
            double range = summary.q95() - summary.q5();
            Histogram histogram = range > 0
                    ? Histogram.of(all, weight, summary.q5() - range, summary.q95() + range)
                    : Histogram.of(all, weight, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
            boolean ordered = weights == null && !Double.isNaN(summary.mean());
            return new Sketch(
                    summary.name(),
                    origin,
                    summary.mean(),
                    summary.mcseMean(),
                    summary.q5(),
                    summary.q95(),
                    Floats.encode(picks.from(chains), origin),
                    histogram,
                    ordered && chains.length > 1 ? ranks(all, chains.length) : List.of(),
                    ordered ? traced(chains, Maker::autocorrelation, 0) : List.of(),
                    byChain
                            ? traced(chains, chain -> runningMeans(chain, weight), origin)
                            : List.of(Floats.encode(runningMeans(all, weight), origin)));
        }

        /** Pooled, these would look healthy for chains that each stay in a place of their own. */
        private static List<String> traced(double[][] chains, UnaryOperator<double[]> curve, double origin) {
            return Arrays.stream(chains)
                    .limit(Picks.MOST_TRACES)
                    .map(chain -> Floats.encode(curve.apply(chain), origin))
                    .toList();
        }

        /** Ties keep this order when they are ranked, so each chain gets its fair part of a run of equal values. */
        private static double[] interleaved(double[][] chains) {
            double[] all = new double[chains.length * chains[0].length];
            Arrays.setAll(all, i -> chains[i % chains.length][i / chains.length]);
            return all;
        }

        private List<String> ranks(double[] interleaved, int chains) {
            double[][] shares = new double[Math.min(chains, Picks.MOST_TRACES)][RANK_BINS];
            int[] order = ordering.of(interleaved);
            for (int rank = 0; rank < order.length; rank++) {
                if (order[rank] % chains < shares.length) {
                    shares[order[rank] % chains][(int) ((long) rank * RANK_BINS / order.length)] +=
                            (double) chains / order.length;
                }
            }
            return Arrays.stream(shares).map(chain -> Floats.encode(chain, 0)).toList();
        }

        /** That of a chain which never moves is 1 at every lag. */
        private static double[] autocorrelation(double[] chain) {
            boolean still = Arrays.stream(chain).allMatch(value -> value == chain[0]);
            Sequences sequences = Sequences.of(new double[][] {chain});
            return IntStream.rangeClosed(0, Math.min(LAGS, chain.length / 2))
                    .mapToDouble(lag -> still ? 1 : sequences.autocovariance(lag) / sequences.autocovariance(0))
                    .toArray();
        }

        private static double[] runningMeans(double[] values, IntToDoubleFunction weight) {
            double[] means = new double[Math.min(RUNNING_STEPS, values.length)];
            double sum = 0;
            double total = 0;
            int i = 0;
            for (int step = 0; step < means.length; step++) {
                for (long end = (step + 1L) * values.length / means.length; i < end; i++) {
                    double share = weight.applyAsDouble(i);
                    sum += share > 0 ? share * values[i] : 0;
                    total += share;
                }
                means[step] = sum / total;
            }
            return means;
        }
    }
}
