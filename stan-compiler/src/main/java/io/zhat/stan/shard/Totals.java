package io.zhat.stan.shard;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.source.Span;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The totals of the data, in the order in which the transformed data ask for them. They are found one at a time: the
 * program runs with those that are known, and stops at the first that is not.
 */
final class Totals {
    private Totals() {}

    /** Stops a run at a total that is not known yet. */
    static final class Needed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final Total total;
        final transient Real share;

        private Needed(Total total, Real share) {
            super(null, null, false, false);
            this.total = total;
            this.share = share;
        }
    }

    /** The place of one side in the list. */
    static final class Cursor {
        private final double[] known;
        private final Side side;
        private int next;

        Cursor(double[] known, Side side) {
            this.known = known.clone();
            this.side = side;
        }

        void rewind() {
            next = 0;
        }

        /** Returns the total of {@code share} over the rows. */
        Real next(Total total, Span place, Supplier<Real> share) {
            if (next < known.length) {
                return Real.of(known[next++]);
            } else if (side == Side.REST) {
                throw new NotShardable(place, "this total needs a loop or an index that differs from row to row");
            }
            throw new Needed(total, share.get());
        }

        /** Returns the mean, variance, sd, min or max of a column. */
        Real statistic(String name, Value column, long rows, Span place) {
            if (name.equals("min")) {
                return next(Total.MIN, place, () -> Reductions.fold(column, Total.MIN.ofNone, Real::min));
            } else if (name.equals("max")) {
                return next(Total.MAX, place, () -> Reductions.fold(column, Total.MAX.ofNone, Real::max));
            }
            double count = (double) rows * Value.sizeOf(Arrays.copyOfRange(column.shape(), 1, column.rank()));
            Real mean = next(Total.SUM, place, () -> Reductions.sum(column)).over(count);
            if (name.equals("mean")) {
                return mean;
            }
            Real variance = next(Total.SUM, place, () -> Reductions.sumOfSquares(column.map(x -> x.minus(mean))))
                    .over(Math.max(1, count - 1));
            return name.equals("sd") ? variance.sqrt() : variance;
        }
    }
}
