package io.zhat.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Util;

/** One column of one row group, as plain pages that wait to be written. */
final class ChunkBuffer {
    private final Field field;
    private final List<byte[]> pages = new ArrayList<>();
    private final List<Long> firstRows = new ArrayList<>();
    private long rows;
    private long bytes;

    /** Both are NaN once any value is. */
    private double least = Double.POSITIVE_INFINITY;

    private double greatest = Double.NEGATIVE_INFINITY;

    ChunkBuffer(Field field) {
        this.field = field;
    }

    /** Adds a page of {@code count} rows, whose values are at the start of {@code values}. They end the page. */
    void add(double[] values, int count) throws IOException {
        int length = count * field.size();
        byte[] levels = field.shape().isEmpty() ? new byte[0] : levels(count);
        int body = levels.length + length * field.valueBytes();
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        Util.writePageHeader(
                new PageHeader(PageType.DATA_PAGE, body, body)
                        .setData_page_header(new DataPageHeader(
                                count * field.entries(), Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                header);
        byte[] whole = new byte[header.size() + body];
        ByteBuffer page = ByteBuffer.wrap(whole)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(header.toByteArray())
                .put(levels);
        if (field.narrow()) {
            for (int i = 0; i < length; i++) {
                values[i] = (int) values[i];
                page.putInt((int) values[i]);
            }
        } else {
            page.asDoubleBuffer().put(values, 0, length);
        }
        widenRange(values, length);
        pages.add(whole);
        firstRows.add(rows);
        rows += count;
        bytes += whole.length;
    }

    private void widenRange(double[] values, int length) {
        for (int i = 0; i < length; i++) {
            // Comparisons that seldom hold are much quicker than a minimum and a maximum of every value.
            if (!(values[i] >= least && values[i] <= greatest)) {
                least = Math.min(least, values[i]);
                greatest = Math.max(greatest, values[i]);
            }
        }
    }

    private byte[] levels(int count) {
        byte[] row = field.repetitionLevels();
        int length = count * row.length;
        byte[] repetitions = Arrays.copyOf(row, length);
        for (int filled = row.length; filled < length; filled *= 2) {
            System.arraycopy(repetitions, 0, repetitions, filled, Math.min(filled, length - filled));
        }
        ByteArrayOutputStream definitions = new ByteArrayOutputStream();
        Field.writeRun(definitions, (long) count * field.entries(), field.definedAxes());
        return littleEndian(2 * Integer.BYTES + length + definitions.size())
                .putInt(length)
                .put(repetitions)
                .putInt(definitions.size())
                .put(definitions.toByteArray())
                .array();
    }

    List<byte[]> pages() {
        return pages;
    }

    long bytes() {
        return bytes;
    }

    /** Describes the chunk, once it is known to start at {@code start}. */
    ColumnChunk metadata(long start) {
        // The format wants a file_offset of 0 where the metadata are only in the footer.
        return new ColumnChunk(0)
                .setMeta_data(new ColumnMetaData(
                                field.type(),
                                List.of(Encoding.PLAIN, Encoding.RLE),
                                field.path(),
                                CompressionCodec.UNCOMPRESSED,
                                rows * field.entries(),
                                bytes,
                                bytes,
                                start)
                        .setStatistics(statistics()));
    }

    OffsetIndex index(long start) {
        List<PageLocation> places = new ArrayList<>();
        long offset = start;
        for (byte[] page : pages) {
            places.add(new PageLocation(offset, page.length, firstRows.get(places.size())));
            offset += page.length;
        }
        return new OffsetIndex(places);
    }

    /** Engines differ on where NaN sorts, so a chunk with one has no range. A range includes both zeros or neither. */
    private Statistics statistics() {
        Statistics statistics = new Statistics().setNull_count(field.size() == 0 ? rows * field.entries() : 0);
        return least <= greatest
                ? statistics
                        .setMin_value(plain(least == 0 ? -0.0 : least))
                        .setMax_value(plain(greatest == 0 ? 0.0 : greatest))
                : statistics;
    }

    private byte[] plain(double value) {
        ByteBuffer encoded = littleEndian(field.valueBytes());
        return (field.narrow() ? encoded.putInt((int) value) : encoded.putDouble(value)).array();
    }

    static ByteBuffer littleEndian(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }
}
