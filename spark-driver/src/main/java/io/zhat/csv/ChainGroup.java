package io.zhat.csv;

import io.zhat.draws.StoredDraws;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Neighbouring chains that are read together: short ones share row groups, and would each read them again. */
final class ChainGroup {
    private static final long BUFFERED_VALUES = 1 << 22;

    private final StoredDraws draws;
    private final int first;
    private final double @Nullable [][] buffered;

    /** Reads the chains from {@code first} up to {@code end} now, unless they are one, which is streamed. */
    ChainGroup(StoredDraws draws, int first, int end) {
        this.draws = draws;
        this.first = first;
        buffered = end - first > 1 ? read(draws, first, end) : null;
    }

    /** Returns the first chain of each group, and then the number of chains. */
    static int[] bounds(StoredDraws draws) {
        long longest = Arrays.stream(draws.lengths()).max().orElse(0);
        long fitting = BUFFERED_VALUES / Math.max(1, longest * draws.layout().width());
        int size = (int) Math.max(1, Math.min(fitting, draws.chains() / 16));
        return IntStream.rangeClosed(0, (draws.chains() + size - 1) / size)
                .map(group -> Math.min(group * size, draws.chains()))
                .toArray();
    }

    /** Takes a draw. The array is used again for the next. */
    @FunctionalInterface
    interface RowAction {
        void accept(int chain, int draw, double[] row);
    }

    /** Gives every draw, ordered by chain and draw. */
    static void forEachRow(StoredDraws draws, RowAction action) {
        int[] bounds = bounds(draws);
        for (int i = 1; i < bounds.length; i++) {
            ChainGroup group = new ChainGroup(draws, bounds[i - 1], bounds[i]);
            IntStream.range(bounds[i - 1], bounds[i])
                    .forEach(chain -> group.forEachRow(chain, (row, draw) -> action.accept(chain, draw, row)));
        }
    }

    private static double[][] read(StoredDraws draws, int first, int end) {
        int width = draws.layout().width();
        int[] lengths = draws.lengths();
        double[][] chains = new double[end - first][];
        Arrays.setAll(chains, i -> new double[lengths[first + i] * width]);
        draws.scan(
                chain -> chain >= first && chain < end,
                0,
                width,
                (chain, draw, values, firstRow, rows) ->
                        System.arraycopy(values, firstRow * width, chains[chain - first], draw * width, rows * width));
        return chains;
    }

    /** Gives each draw of a chain with its number, in order. The array is used again for the next. */
    void forEachRow(int chain, ObjIntConsumer<double[]> action) {
        int[] draw = {0};
        if (buffered == null) {
            draws.forEachRow(chain, row -> action.accept(row, draw[0]++));
            return;
        }
        double[] row = new double[draws.layout().width()];
        for (int start = 0; start < buffered[chain - first].length; start += row.length) {
            System.arraycopy(buffered[chain - first], start, row, 0, row.length);
            action.accept(row, draw[0]++);
        }
    }
}
