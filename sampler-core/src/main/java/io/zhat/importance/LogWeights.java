package io.zhat.importance;

import io.zhat.diagnostics.Pareto;
import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What is kept of any number of independent weights, in bounded space: sums by blocks, and the largest weights. */
public final class LogWeights implements Serializable {
    private static final long serialVersionUID = 1L;

    /** As many replicates as a plot can show. */
    private static final int MAX_BLOCKS = 64;

    /** The tail that k-hat is fitted to, and its threshold. It is 3 sqrt(n) for about 100,000 weights. */
    private static final int KEPT = 1025;

    public static final LogWeights NONE = new LogWeights(new WeightSums[0], new double[0]);

    private final WeightSums[] blocks;
    private final double[] largest;

    private LogWeights(WeightSums[] blocks, double[] largest) {
        this.blocks = blocks;
        this.largest = largest;
    }

    public static LogWeights of(double... logWeights) {
        Accumulator accumulator = new Accumulator();
        for (double logWeight : logWeights) {
            accumulator.add(logWeight);
        }
        return accumulator.finish();
    }

    /** Returns these weights followed by {@code later}. */
    public LogWeights plus(LogWeights later) {
        List<WeightSums> joined = new ArrayList<>(blocks());
        joined.addAll(later.blocks());
        while (joined.size() > MAX_BLOCKS) {
            int smallest = 0;
            for (int i = 1; i < joined.size() - 1; i++) {
                smallest = pairCount(joined, i) < pairCount(joined, smallest) ? i : smallest;
            }
            WeightSums second = joined.remove(smallest + 1);
            joined.set(smallest, joined.get(smallest).plus(second));
        }
        double[] both = Arrays.copyOf(largest, largest.length + later.largest.length);
        System.arraycopy(later.largest, 0, both, largest.length, later.largest.length);
        return new LogWeights(joined.toArray(WeightSums[]::new), keepLargest(both, both.length));
    }

    public WeightSums sums() {
        return Arrays.stream(blocks).reduce(WeightSums.NONE, WeightSums::plus);
    }

    /** Returns the sums over consecutive stretches of the weights, each independent of the others. */
    public List<WeightSums> blocks() {
        return List.of(blocks);
    }

    /** Returns the logs of the weights that {@link #paretoShape()} rests on, ascending; the first is the threshold. */
    public double[] tail() {
        int length = Math.min(largest.length, Pareto.tailLength(sums().count()) + 1);
        return Arrays.copyOfRange(largest, largest.length - length, largest.length);
    }

    /** Returns k-hat, the shape of a generalised Pareto distribution fitted to the tail. */
    public double paretoShape() {
        return Pareto.khat(largest, sums().count());
    }

    /**
     * Returns whether the tail spoils the standard error. A large shape alone does not: among nearly equal weights it
     * describes ripples that carry no mass. The largest weight must also matter beside the error.
     */
    public boolean hasHeavyTail() {
        WeightSums sums = sums();
        if (!Double.isFinite(sums.standardError())) {
            return true;
        }
        double excess = PortableMath.exp(largest[largest.length - 1] - sums.logSum()) - 1.0 / sums.count();
        boolean matters = excess > sums.standardError() / 4 && excess > 10.0 / sums.count();
        return matters && paretoShape() > Pareto.limit(sums.count());
    }

    public void write(StateWriter out) {
        out.writeList(blocks(), block -> {
            out.writeLong(block.count());
            out.writeDouble(block.logSum());
            out.writeDouble(block.logSquares());
        });
        out.writeDoubles(largest);
    }

    public static LogWeights read(StateReader in) {
        List<WeightSums> blocks = in.readList(() -> new WeightSums(in.readLong(), in.readDouble(), in.readDouble()));
        return new LogWeights(blocks.toArray(WeightSums[]::new), in.readDoubles());
    }

    private static long pairCount(List<WeightSums> blocks, int first) {
        return blocks.get(first).count() + blocks.get(first + 1).count();
    }

    private static double[] keepLargest(double[] values, int size) {
        Arrays.sort(values, 0, size);
        return Arrays.copyOfRange(values, Math.max(0, size - KEPT), size);
    }

    /** Collects the weights of one block. */
    public static final class Accumulator {
        private final double[] candidates = new double[2 * KEPT];
        private int size;
        private double threshold = LogSpace.ZERO;
        private long count;
        private double max = LogSpace.ZERO;
        private double sum;
        private double squares;

        public void add(double logWeight) {
            count++;
            if (logWeight > max) {
                double shrink = PortableMath.exp(max - logWeight);
                sum *= shrink;
                squares *= shrink * shrink;
                max = logWeight;
            }
            double weight = LogSpace.ratio(logWeight, max);
            sum += weight;
            squares += weight * weight;
            if (logWeight > threshold) {
                candidates[size++] = logWeight;
                if (size == candidates.length) {
                    Arrays.sort(candidates);
                    System.arraycopy(candidates, KEPT, candidates, 0, KEPT);
                    size = KEPT;
                    threshold = candidates[0];
                }
            }
        }

        public LogWeights finish() {
            WeightSums block = new WeightSums(count, max + PortableMath.log(sum), 2 * max + PortableMath.log(squares));
            return new LogWeights(new WeightSums[] {block}, keepLargest(candidates, size));
        }
    }
}
