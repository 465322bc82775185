package io.zhat.rows;

import io.zhat.linalg.Matrices;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;

/** Consecutive rows of a table, by columns, each in the smallest form that loses no bit. It is immutable. */
public final class RowBlock implements Serializable {
    /** The rows of a full block: enough that the work for each block is lost in that for its rows, and few megabytes. */
    public static final int ROWS = 1 << 16;

    private static final long serialVersionUID = 1L;

    private final long first;
    private final int size;
    private final PackedColumn[] columns;

    /** Copies the first {@code size} values of each column. */
    public RowBlock(long first, int size, double[][] columns) {
        this(first, size, columns.length, column -> columns[column]);
    }

    /** Asks for the columns in turn, so that one array may serve for all. */
    public RowBlock(long first, int size, int width, IntFunction<double[]> column) {
        this.first = first;
        this.size = size;
        columns = new PackedColumn[width];
        Arrays.setAll(columns, index -> PackedColumn.of(column.apply(index), size));
    }

    private RowBlock(long first, int size, PackedColumn[] columns) {
        this.first = first;
        this.size = size;
        this.columns = columns;
    }

    /** Returns the same rows at another place in a table. */
    public RowBlock at(long otherFirst) {
        return new RowBlock(otherFirst, size, columns);
    }

    /** Returns a block that is no part of a table, from at least one row. */
    public static RowBlock ofRows(List<double[]> rows) {
        return new RowBlock(0, rows.size(), Matrices.transpose(rows.toArray(double[][]::new)));
    }

    /** Returns the number of rows of the table that come before this block. */
    public long first() {
        return first;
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

    /** Returns a digest of the cells. */
    public String digest() {
        double[] values = new double[size];
        ByteBuffer bytes = ByteBuffer.allocate(size * Double.BYTES);
        StringBuilder digests = new StringBuilder();
        for (PackedColumn column : columns) {
            column.read(0, size, values, 0);
            bytes.asDoubleBuffer().put(values);
            digests.append(digestOf(bytes.array()));
        }
        return digestOf(digests.toString().getBytes(StandardCharsets.US_ASCII));
    }

    static String digestOf(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new LinkageError("every JVM has SHA-256", e);
        }
    }

    public double[] row(int row) {
        double[] cells = new double[columns.length];
        for (int column = 0; column < cells.length; column++) {
            read(column, row, 1, cells, column);
        }
        return cells;
    }
}
