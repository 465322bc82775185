package io.zhat.evidence;

import io.zhat.importance.LogWeights;
import io.zhat.importance.WeightSums;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What independent units of an estimator add up to. Z is the mean of {@code weights}, over the mean of {@code divisors}
 * if there are any.
 *
 * @param sums whatever else an estimator adds up over its units, such as round trips; often none
 */
record Tally(LogWeights weights, LogWeights divisors, List<Double> sums, Work work) implements Serializable {
    static final Tally NONE = of(LogWeights.NONE, Work.NONE);
    static final Codec<Tally> CODEC = new Codec<>(Tally::write, Tally::read);

    static Tally of(LogWeights weights, Work work) {
        return new Tally(weights, LogWeights.NONE, List.of(), work);
    }

    Tally plus(Tally later) {
        List<Double> both = sums.isEmpty() || later.sums.isEmpty()
                ? Stream.concat(sums.stream(), later.sums.stream()).toList()
                : IntStream.range(0, sums.size())
                        .mapToObj(i -> sums.get(i) + later.sums.get(i))
                        .toList();
        return new Tally(weights.plus(later.weights), divisors.plus(later.divisors), both, work.plus(later.work));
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

    LogZ estimate() {
        return estimate(0, weights.blocks().size());
    }

    /** Returns the estimate from a range of the blocks. */
    LogZ estimate(int from, int to) {
        LogZ above = LogZ.of(sum(weights, from, to));
        if (divisors.blocks().isEmpty()) {
            return above;
        }
        LogZ below = LogZ.of(sum(divisors, from, to));
        return new LogZ(above.logZ() - below.logZ(), StrictMath.hypot(above.se(), below.se()));
    }

    void write(StateWriter out) {
        weights.write(out);
        divisors.write(out);
        out.writeList(sums, out::writeDouble);
        work.write(out);
    }

    static Tally read(StateReader in) {
        return new Tally(LogWeights.read(in), LogWeights.read(in), in.readList(in::readDouble), Work.read(in));
    }

    private static WeightSums sum(LogWeights of, int from, int to) {
        return of.blocks().subList(from, to).stream().reduce(WeightSums.NONE, WeightSums::plus);
    }
}
