package io.zhat.direct;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Resampling;
import io.zhat.random.RandomStream;
import java.io.Serializable;
import java.util.List;

/**
 * Chooses draws of equal weight from weighted ones by systematic resampling, first among the batches and then within
 * each, so that no draw travels. Copies of a draw stay neighbours, which keeps an effective sample size that is computed
 * from the order of the draws from counting them twice.
 */
public final class Resampler implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] sizes;
    private final long seed;

    /** Shares out {@code count} draws among batches whose weights have these log totals. */
    public Resampler(List<Double> logTotals, int count, long seed) {
        this.seed = seed;
        double[] totals = logTotals.stream().mapToDouble(Double::doubleValue).toArray();
        sizes = new int[totals.length];
        for (int batch : choose(totals, count, RandomStream.of(seed, "resampling of batches", 0))) {
            sizes[batch]++;
        }
    }

    /** Returns the rows that one batch gives, ascending and with repeats. */
    public int[] rows(int batch, double[] logWeights) {
        return sizes[batch] == 0
                ? new int[0]
                : choose(logWeights, sizes[batch], RandomStream.of(seed, "resampling", batch));
    }

    private static int[] choose(double[] logWeights, int count, RandomStream random) {
        return Resampling.systematic(LogSpace.shares(logWeights), count, random.nextDouble());
    }
}
