package io.zhat.draws;

import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Superchains;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Resampling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/**
 * Stored draws, and how they depend on each other. Tasks take it along.
 *
 * @param maxDepth the largest tree depth that the sampler was allowed
 */
public record Draws(StoredDraws stored, Kind kind, int maxDepth) implements Serializable {
    /** Stan's and ours, where nothing says. */
    public static final int DEFAULT_MAX_DEPTH = 10;

    /** What a stored "chain" is. */
    public enum Kind {
        /** A Markov chain. Many of them ran in {@link Superchains}. */
        CHAINS,
        /** A Markov chain of another program, with a start of its own. */
        FOREIGN_CHAINS,
        /** A batch of independent draws. */
        INDEPENDENT,
        /** One of several independent replicates, within which the draws depend on each other. */
        REPLICATES
    }

    public Draws(StoredDraws stored, Kind kind) {
        this(stored, kind, DEFAULT_MAX_DEPTH);
    }

    /** Returns other draws that depend on each other as these do. */
    public Draws with(StoredDraws others) {
        return new Draws(others, kind, maxDepth);
    }

    public DrawsLayout layout() {
        return stored.layout();
    }

    public boolean areChains() {
        return kind == Kind.CHAINS || kind == Kind.FOREIGN_CHAINS;
    }

    public boolean areWeighted() {
        return layout().sampler().contains(DrawsLayout.LOG_WEIGHT);
    }

    /** Returns whether the draws are of equal weight and each chain has as many, so that they can be shown side by side. */
    public boolean areRectangular() {
        return !areWeighted() && Arrays.stream(lengths()).distinct().count() == 1;
    }

    /** Returns how many draws of each chain count. Markov chains are cut to the shortest. */
    public int[] lengths() {
        int[] lengths = stored.lengths();
        if (areChains()) {
            Arrays.fill(lengths, Arrays.stream(lengths).min().orElse(0));
        }
        return lengths;
    }

    public long count() {
        return Arrays.stream(lengths()).asLongStream().sum();
    }

    /** Returns the draws that count of some of the layout's columns, indexed by [column - from][chain][draw]. */
    public double[][][] columns(int from, int to) {
        int[] lengths = lengths();
        double[][][] columns = stored.columns(from, to);
        for (double[][] column : columns) {
            Arrays.setAll(
                    column, c -> column[c].length == lengths[c] ? column[c] : Arrays.copyOf(column[c], lengths[c]));
        }
        return columns;
    }

    /** Returns one of the sampler's columns, if it was stored. */
    public Optional<double[][]> samplerColumn(String name) {
        int column = layout().sampler().indexOf(name);
        return column < 0 ? Optional.empty() : Optional.of(columns(column, column + 1)[0]);
    }

    /** Returns how often each draw is taken among {@code count} of equal weight: its expected number, rounded up or down. */
    public int[][] resampled(int count) {
        int[][] copies = Arrays.stream(lengths()).mapToObj(int[]::new).toArray(int[][]::new);
        int chain = 0;
        int first = 0;
        for (int pick : Resampling.systematic(weights(), count, 0.5)) {
            while (pick - first >= copies[chain].length) {
                first += copies[chain++].length;
            }
            copies[chain][pick - first]++;
        }
        return copies;
    }

    /** Returns each draw's share of the weight, chain after chain. */
    public double[] weights() {
        return LogSpace.shares(Samples.joined(logWeights()));
    }

    /** Returns the log weights, which are zero unless the draws are weighted. */
    public double[][] logWeights() {
        return samplerColumn(DrawsLayout.LOG_WEIGHT)
                .orElseGet(
                        () -> Arrays.stream(lengths()).mapToObj(double[]::new).toArray(double[][]::new));
    }
}
