package io.zhat.evidence;

import io.zhat.importance.LogWeights;
import io.zhat.importance.WeightSums;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.io.Serializable;

/**
 * What independent units of an estimator add up to. Z is the mean of {@code weights}, over the mean of {@code divisors}
 * if there are any.
 */
record Tally(LogWeights weights, LogWeights divisors, Work work) implements Serializable {
    static final Tally NONE = new Tally(LogWeights.NONE, LogWeights.NONE, Work.NONE);
    static final Codec<Tally> CODEC = new Codec<>(Tally::write, Tally::read);

    Tally plus(Tally later) {
        return new Tally(weights.plus(later.weights), divisors.plus(later.divisors), work.plus(later.work));
    }

    long units() {
        return weights.sums().count();
    }

    double effectiveSize() {
        double size = weights.sums().effectiveSize();
        return divisors.blocks().isEmpty()
                ? size
                : Math.min(size, divisors.sums().effectiveSize());
    }

    Estimate estimate() {
        return estimate(0, weights.blocks().size());
    }

    /** Returns the estimate from a range of the blocks. */
    Estimate estimate(int from, int to) {
        Estimate above = Estimate.of(sum(weights, from, to));
        if (divisors.blocks().isEmpty()) {
            return above;
        }
        Estimate below = Estimate.of(sum(divisors, from, to));
        return new Estimate(above.logZ() - below.logZ(), Math.hypot(above.se(), below.se()));
    }

    void write(StateWriter out) {
        weights.write(out);
        divisors.write(out);
        work.write(out);
    }

    static Tally read(StateReader in) {
        return new Tally(LogWeights.read(in), LogWeights.read(in), Work.read(in));
    }

    private static WeightSums sum(LogWeights of, int from, int to) {
        return of.blocks().subList(from, to).stream().reduce(WeightSums.NONE, WeightSums::plus);
    }
}
