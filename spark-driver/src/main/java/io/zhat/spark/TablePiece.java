package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.rows.RowBlock;
import io.zhat.stan.data.DataLoader;
import java.io.Serializable;
import java.util.Comparator;

/**
 * Consecutive rows of one split of a table, before it is known how many rows come earlier.
 *
 * @param rows count from the start of the split
 */
@DefaultSerializer(JavaSerializer.class)
public record TablePiece(Label label, RowBlock rows) implements Serializable {
    /** The part of a file from a byte on, or the partition of a Dataset with that number. */
    record Split(String source, long start) implements Serializable {}

    /**
     * What the driver learns of a piece.
     *
     * @param skipped the rows of the split before it
     * @param fault what is wrong with the row after its last, or empty
     */
    @DefaultSerializer(JavaSerializer.class)
    record Label(Split split, long skipped, int size, String digest, String fault) implements Serializable {
        static final Comparator<Label> IN_ORDER = Comparator.comparing(
                        (Label label) -> label.split.source, DataLoader::inNumberedOrder)
                .thenComparing(label -> label.split.source)
                .thenComparingLong(label -> label.split.start)
                .thenComparingLong(Label::skipped)
                .thenComparingInt(Label::size);
    }

    static TablePiece of(Split split, RowBlock rows, String fault) {
        return new TablePiece(new Label(split, rows.first(), rows.size(), rows.digest(), fault), rows);
    }
}
