package io.zhat.stan.shard;

import io.zhat.rows.RowBlock;
import io.zhat.rows.RowModel;
import io.zhat.stan.strip.ColumnFormula;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The numbers of a row that are variates of a distribution. Their digest is a sum of hashes, so that it depends neither
 * on their names nor on the order of the rows.
 */
public record Observations(List<ColumnFormula> variates) {
    /** Returns a sum for each variate. */
    public long[] over(RowBlock block) {
        return variates.stream()
                .mapToLong(variate -> Arrays.stream(variate.over(block))
                        .mapToLong(Observations::hash)
                        .sum())
                .toArray();
    }

    public static long[] merge(long[] lower, long[] upper) {
        return IntStream.range(0, lower.length)
                .mapToLong(i -> lower[i] + upper[i])
                .toArray();
    }

    /** A variate that several statements share, as the parts of a mixture do, counts once. */
    public static Optional<String> digest(long[] sums) {
        return Optional.of(sums)
                .filter(any -> any.length > 0)
                .map(all -> RowModel.DIGEST
                        + HexFormat.of()
                                .toHexDigits(Arrays.stream(all).distinct().sum()));
    }

    /** Rounds to a float, since two ways to transform an observation may differ in the last bits. */
    private static long hash(double value) {
        return new SplittableRandom(Float.floatToIntBits((float) value + 0f)).nextLong();
    }
}
