package io.zhat.surrogate;

import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.model.Warning;
import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the batches so far say of Z over the surrogate's Z. That ratio is the mean of the exact density over the
 * surrogate's, under the surrogate.
 *
 * @param batches each is independent of the others
 * @param ratios the log ratios of all points, whose tail is judged
 */
public record CorrectionSums(List<Batch> batches, LogWeights ratios) {
    public static final CorrectionSums NONE = new CorrectionSums(List.of(), LogWeights.NONE);

    /** The logs of a batch's weight, and of its mean ratio. */
    public record Batch(double logWeight, double logRatio) {}

    public CorrectionSums plus(SurrogateBatch batch, double[] logRatios) {
        LogWeights own = LogWeights.of(logRatios);
        Batch sums = new Batch(
                batch.logWeight(), logRatios.length == 0 ? 0 : own.sums().logMean());
        return new CorrectionSums(
                Stream.concat(batches.stream(), Stream.of(sums)).toList(),
                logRatios.length == 0 ? ratios : ratios.plus(own));
    }

    public double logRatio() {
        double[] shares = shares();
        return IntStream.range(0, shares.length)
                .mapToDouble(b -> PortableMath.log(shares[b]) + batches.get(b).logRatio())
                .reduce(LogSpace.ZERO, LogSpace::add);
    }

    /** Returns the standard error of {@link #logRatio}, by the delta method for a ratio of two sums over batches. */
    public double standardError() {
        double[] shares = shares();
        double mean = logRatio();
        double squares = IntStream.range(0, shares.length)
                .mapToDouble(b -> PortableMath.pow(
                        shares[b] * StrictMath.expm1(batches.get(b).logRatio() - mean), 2))
                .sum();
        // The variance of a weighted mean has this many degrees of freedom less one.
        double effective = LogSpace.effectiveSize(shares);
        return effective > 1 ? Math.sqrt(squares * effective / (effective - 1)) : Double.POSITIVE_INFINITY;
    }

    public List<Warning> warnings() {
        return ratios.hasHeavyTail() || !Double.isFinite(logRatio() + standardError())
                ? List.of(new Warning(
                        "pareto_k",
                        "A few draws carry the correction by all rows, so the likelihood has a heavier tail than the"
                                + " normal one that steered the run, and the error may be understated. If the data fit"
                                + " in memory, use --shard never.",
                        true))
                : List.of();
    }

    public void write(StateWriter out) {
        out.writeList(batches, batch -> {
            out.writeDouble(batch.logWeight());
            out.writeDouble(batch.logRatio());
        });
        ratios.write(out);
    }

    public static CorrectionSums read(StateReader in) {
        return new CorrectionSums(in.readList(() -> new Batch(in.readDouble(), in.readDouble())), LogWeights.read(in));
    }

    private double[] shares() {
        return LogSpace.shares(batches.stream().mapToDouble(Batch::logWeight).toArray());
    }
}
