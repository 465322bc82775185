package io.zhat.stan.rows;

import java.io.Serializable;
import java.util.Arrays;

/** Consecutive rows of a table, by columns, each in the smallest form that loses no bit. It is immutable. */
public final class Block implements Serializable {
    /** The rows of a full block: enough that the work for each block is lost in that for its rows, and few megabytes. */
    public static final int ROWS = 1 << 16;

    private static final long serialVersionUID = 1L;

    /** Where a block begins: after {@code skipped} rows of the part of {@code source} that starts at byte {@code part}. */
    public record Origin(String source, long part, long skipped) implements Serializable {}

    private final Origin origin;
    private final int size;
    private final PackedColumn[] columns;

    /** Copies the first {@code size} values of each column. */
    public Block(Origin origin, int size, double[][] columns) {
        this.origin = origin;
        this.size = size;
        this.columns = Arrays.stream(columns)
                .map(column -> PackedColumn.of(column, size))
                .toArray(PackedColumn[]::new);
    }

    public Origin origin() {
        return origin;
    }

    public int size() {
        return size;
    }

    public int width() {
        return columns.length;
    }

    /** Copies {@code count} values of a column, from row {@code from} on. Both count from 0. */
    public void read(int column, int from, int count, double[] out, int offset) {
        columns[column].read(from, count, out, offset);
    }

    public double[] row(int row) {
        double[] cells = new double[columns.length];
        for (int column = 0; column < cells.length; column++) {
            read(column, row, 1, cells, column);
        }
        return cells;
    }
}
