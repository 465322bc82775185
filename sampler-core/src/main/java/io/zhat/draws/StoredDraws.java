package io.zhat.draws;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/** Draws where they were stored. It is small, so tasks take it along and each read the columns or the chains that they need. */
public record StoredDraws(DrawSource source, DrawsIndex index) implements Serializable {
    public DrawsLayout layout() {
        return index.layout();
    }

    public int chains() {
        return index.chains();
    }

    /** Returns the number of draws of each chain. */
    public int[] lengths() {
        int[] lengths = new int[chains()];
        for (DrawsFile file : index.files()) {
            file.stretches().forEach(stretch -> lengths[stretch.chain()] += stretch.rows());
        }
        return lengths;
    }

    /** Returns the layout's columns from {@code from} up to {@code to}, indexed by [column - from][chain][draw]. */
    public double[][][] columns(int from, int to) {
        int[] lengths = lengths();
        int width = to - from;
        double[][][] columns = new double[width][chains()][];
        for (double[][] column : columns) {
            Arrays.setAll(column, chain -> new double[lengths[chain]]);
        }
        scan(chain -> true, from, to, (chain, draw, values, firstRow, rows) -> {
            for (int column = 0; column < width; column++) {
                double[] target = columns[column][chain];
                for (int row = 0; row < rows; row++) {
                    target[draw + row] = values[(firstRow + row) * width + column];
                }
            }
        });
        return columns;
    }

    /** Returns one column of one chain. */
    public double[] column(int chain, int column) {
        DoubleStream.Builder values = DoubleStream.builder();
        scan(
                other -> other == chain,
                column,
                column + 1,
                (same, draw, block, first, rows) ->
                        Arrays.stream(block, first, first + rows).forEach(values));
        return values.build().toArray();
    }

    /** Gives each draw of a chain in order, with all the layout's columns. The array is used again for the next. */
    public void forEachRow(int chain, Consumer<double[]> action) {
        int width = layout().width();
        double[] row = new double[width];
        scan(other -> other == chain, 0, width, (same, draw, values, firstRow, rows) -> {
            for (int i = 0; i < rows; i++) {
                System.arraycopy(values, (firstRow + i) * width, row, 0, width);
                action.accept(row);
            }
        });
    }

    /** Streams some columns of some chains. Each chain's blocks come in order, but chains may take turns. */
    public void scan(IntPredicate chains, int from, int to, BlockAction action) {
        int[] nextDraw = new int[chains()];
        for (DrawsFile file : index.files()) {
            if (file.stretches().stream().anyMatch(stretch -> chains.test(stretch.chain()))) {
                try (DrawSource.Reader reader = source.open(file, layout())) {
                    scanFile(reader, file, chains, from, to, nextDraw, action);
                }
            }
        }
    }

    private static void scanFile(
            DrawSource.Reader reader,
            DrawsFile file,
            IntPredicate chains,
            int from,
            int to,
            int[] nextDraw,
            BlockAction action) {
        int group = 0;
        int row = 0;
        double[] values = null;
        for (DrawsFile.Stretch stretch : file.stretches()) {
            for (int left = stretch.rows(); left > 0; ) {
                int rows = Math.min(left, reader.rows(group) - row);
                if (chains.test(stretch.chain())) {
                    values = values == null ? reader.read(group, from, to) : values;
                    action.accept(stretch.chain(), nextDraw[stretch.chain()], values, row, rows);
                    nextDraw[stretch.chain()] += rows;
                }
                left -= rows;
                row += rows;
                if (row == reader.rows(group)) {
                    group++;
                    row = 0;
                    values = null;
                }
            }
        }
    }

    /** Takes consecutive draws of one chain. */
    @FunctionalInterface
    public interface BlockAction {
        /** Takes {@code rows} rows of {@code values} from row {@code firstRow} on; the first is draw {@code draw}. */
        void accept(int chain, int draw, double[] values, int firstRow, int rows);
    }
}
