package io.zhat.table;

import java.io.Serializable;

/**
 * The draws of one chain or batch.
 *
 * @param note what else its task found out
 * @param columns indexed by [column][draw]
 */
@SuppressWarnings("ArrayRecordComponent")
public record Sheet<R extends Serializable>(R note, int rows, double[][] columns) implements Serializable {
    /** Copies a draw's values, from column {@code from} on, into all of {@code values}. */
    public void read(int row, int from, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = columns[from + i][row];
        }
    }
}
