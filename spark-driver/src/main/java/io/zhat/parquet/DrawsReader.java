package io.zhat.parquet;

import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawSource;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsLayout;
import io.zhat.model.BadInputException;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/** Reads some columns of a file that {@link DrawsWriter} wrote, and none of the bytes that lie far from them. */
final class DrawsReader implements DrawSource.Reader {
    private static final int TAIL_BYTES = 8;
    /** Below this many unwanted bytes in a row, one long read is cheaper than a read for each row. */
    private static final int WORTH_A_SEEK = 8192;

    private final Location file;
    private final Location.RandomReader in;
    private final List<Field> fields;
    private final List<RowGroup> groups;
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    DrawsReader(Location file, DrawsFile expected, DrawsLayout layout) throws IOException {
        if (!file.exists() || file.length() != expected.bytes()) {
            throw new BadInputException(file + " is missing or cut short; `zhat resume` makes its draws again");
        }
        this.file = file;
        in = file.openRandom();
        fields = Field.of(layout);
        try {
            int footer = read(expected.bytes() - TAIL_BYTES, TAIL_BYTES).getInt(0);
            if (footer <= 0 || footer > expected.bytes() - TAIL_BYTES) {
                throw new IOException("its footer is damaged");
            }
            byte[] encoded =
                    read(expected.bytes() - TAIL_BYTES - footer, footer).array();
            groups = Util.readFileMetaData(new ByteArrayInputStream(encoded, 0, footer))
                    .getRow_groups();
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    @Override
    public int rows(int group) {
        return (int) groups.get(group).getNum_rows();
    }

    @Override
    public double[] read(int group, int from, int to) {
        int rows = rows(group);
        int width = to - from;
        double[] values = new double[rows * width];
        for (int index = DrawSink.KEYS; index < fields.size(); index++) {
            Field field = fields.get(index);
            int start = field.offset() - DrawSink.KEYS;
            int size = field.size();
            int first = Math.max(from, start);
            int count = Math.min(to, start + size) - first;
            if (count <= 0) {
                continue;
            }
            // The values end the chunk's only page.
            ColumnMetaData chunk = groups.get(group).getColumns().get(index).getMeta_data();
            int rowBytes = size * field.valueBytes();
            long position = chunk.getData_page_offset() + chunk.getTotal_compressed_size() - (long) rows * rowBytes;
            if (field.narrow()) {
                ByteBuffer page = read(position, rows * rowBytes);
                for (int row = 0; row < rows; row++) {
                    values[row * width + first - from] = page.getInt(row * Integer.BYTES);
                }
            } else if ((size - count) * Double.BYTES >= WORTH_A_SEEK) {
                for (int row = 0; row < rows; row++) {
                    read(position + (long) row * rowBytes + (long) (first - start) * Double.BYTES, count * Double.BYTES)
                            .asDoubleBuffer()
                            .get(values, row * width + first - from, count);
                }
            } else {
                double[] page = new double[rows * size];
                read(position, rows * rowBytes).asDoubleBuffer().get(page);
                for (int row = 0; row < rows; row++) {
                    System.arraycopy(page, row * size + first - start, values, row * width + first - from, count);
                }
            }
        }
        return values;
    }

    private ByteBuffer read(long position, int length) {
        if (bytes.capacity() < length) {
            bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        }
        try {
            in.readFully(position, bytes.array(), length);
        } catch (IOException e) {
            throw StoreFailure.reading(file, e);
        }
        return bytes;
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw StoreFailure.reading(file, e);
        }
    }
}
