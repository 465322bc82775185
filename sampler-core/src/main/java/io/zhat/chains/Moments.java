package io.zhat.chains;

import io.zhat.diagnostics.Summary;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Running means and spreads of many values over one chain, or over several once merged, in constant memory.
 *
 * <p>The error of a mean comes from batch means. Batches grow as the root of the number of draws, so they need not know
 * how long the chain will be (Zhu, Chen and Wu 2023), and all chains' batches are compared with the common mean, so
 * chains that disagree widen it (Gupta and Vats 2020).
 */
final class Moments implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int FIRST_BATCH = 10;

    private final SquaredDeviations draws;
    private final SquaredDeviations batches;
    /** While a chain runs, the sums of its open batch. After {@link #close}, the squares within chains. */
    private final double[] sums;

    private int chains = 1;
    private int inBatch;

    Moments(int size) {
        this(new SquaredDeviations(size), new SquaredDeviations(size), new double[size]);
    }

    private Moments(SquaredDeviations draws, SquaredDeviations batches, double[] sums) {
        this.draws = draws;
        this.batches = batches;
        this.sums = sums;
    }

    static Moments read(StateReader in) {
        Moments moments = new Moments(SquaredDeviations.read(in), SquaredDeviations.read(in), in.readDoubles());
        moments.inBatch = in.readInt();
        return moments;
    }

    void write(StateWriter out) {
        draws.write(out);
        batches.write(out);
        out.writeDoubles(sums);
        out.writeInt(inBatch);
    }

    void add(double[] values) {
        draws.add(values, 1);
        for (int i = 0; i < sums.length; i++) {
            sums[i] += values[i];
        }
        if (++inBatch == FIRST_BATCH + 2 * batches.count) {
            endBatch();
        }
    }

    private void endBatch() {
        for (int i = 0; i < sums.length; i++) {
            sums[i] /= inBatch;
        }
        batches.add(sums, inBatch);
        Arrays.fill(sums, 0);
        inBatch = 0;
    }

    /** Ends the chain, after which it can be merged and summarised. */
    Moments close() {
        if (inBatch > 0) {
            endBatch();
        }
        System.arraycopy(draws.squares, 0, sums, 0, sums.length);
        return this;
    }

    /** Takes in other closed chains of the same length. */
    Moments absorb(Moments other) {
        draws.absorb(other.draws);
        batches.absorb(other.batches);
        for (int i = 0; i < sums.length; i++) {
            sums[i] += other.sums[i];
        }
        chains += other.chains;
        return this;
    }

    /** Returns what is known of one value. R-hat is Gelman and Rubin's, and the effective size is that of the mean. */
    Summary summary(int i, String name) {
        double total = draws.weight;
        double variance = draws.squares[i] / (total - 1);
        double errorSquared = batches.count > 1 ? batches.squares[i] / (batches.count - 1) / total : Double.NaN;
        double within = sums[i] / (total - chains);
        double length = total / chains;
        double ofChainMeans = Math.max(0, draws.squares[i] - sums[i]) / length / (chains - 1);
        double rhat = Math.sqrt((length - 1) / length + ofChainMeans / within);
        double nan = Double.NaN;
        return new Summary(
                name,
                draws.means[i],
                Math.sqrt(variance),
                Math.sqrt(errorSquared),
                nan,
                nan,
                nan,
                rhat,
                variance / errorSquared,
                nan,
                nan,
                nan,
                nan,
                "");
    }

    /** Weighted means and sums of squared deviations (West 1979; merged as in Chan, Golub and LeVeque 1983). */
    private static final class SquaredDeviations implements Serializable {
        private static final long serialVersionUID = 1L;

        final double[] means;
        final double[] squares;
        long count;
        double weight;

        SquaredDeviations(int size) {
            this(new double[size], new double[size]);
        }

        private SquaredDeviations(double[] means, double[] squares) {
            this.means = means;
            this.squares = squares;
        }

        static SquaredDeviations read(StateReader in) {
            SquaredDeviations spread = new SquaredDeviations(in.readDoubles(), in.readDoubles());
            spread.count = in.readLong();
            spread.weight = in.readDouble();
            return spread;
        }

        void write(StateWriter out) {
            out.writeDoubles(means);
            out.writeDoubles(squares);
            out.writeLong(count);
            out.writeDouble(weight);
        }

        void add(double[] values, double added) {
            double share = added / (weight + added);
            double factor = weight * share;
            for (int i = 0; i < means.length; i++) {
                double gap = values[i] - means[i];
                means[i] += share * gap;
                squares[i] += factor * gap * gap;
            }
            weight += added;
            count++;
        }

        void absorb(SquaredDeviations other) {
            add(other.means, other.weight);
            count += other.count - 1;
            for (int i = 0; i < squares.length; i++) {
                squares[i] += other.squares[i];
            }
        }
    }
}
