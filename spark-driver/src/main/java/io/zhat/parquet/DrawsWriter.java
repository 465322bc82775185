package io.zhat.parquet;

import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsLayout;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Writes one Parquet file from one task. Draws hardly compress and a small model makes one in a microsecond, so each
 * column chunk is one plain page, filled by bulk copies; Parquet's record writer would cost more than the sampling.
 */
public final class DrawsWriter extends DrawSink {
    private static final String MAGIC = "PAR1";

    private final Location file;
    private final List<Field> fields;

    private final List<RowGroup> groups = new ArrayList<>();

    private final CRC32C checksum = new CRC32C();
    private @Nullable OutputStream out;

    private double[] column = new double[0];
    private ByteBuffer page = ByteBuffer.allocate(0);

    private long position;

    /** Writes under a name that no other attempt of this task can have. The file appears with its first rows. */
    public DrawsWriter(Location folder, DrawsLayout layout, String prefix) {
        super(layout);
        file = folder.child(prefix + "-" + UniqueName.next() + ".parquet");
        fields = Field.of(layout);
    }

    /** Returns the bytes of one draw's values. The structure of the file adds a little. */
    public static long rowBytes(DrawsLayout layout) {
        return Field.of(layout).stream()
                .mapToLong(field -> (long) field.size() * field.valueBytes())
                .sum();
    }

    @Override
    protected DrawsFile complete(List<DrawsFile.Stretch> stretches) {
        List<SchemaElement> schema =
                new ArrayList<>(List.of(new SchemaElement("draws").setNum_children(fields.size())));
        fields.forEach(field -> schema.addAll(field.schema()));
        long total = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
        ByteArrayOutputStream footer = new ByteArrayOutputStream();
        try {
            Util.writeFileMetaData(
                    new FileMetaData(1, schema, total, groups).setCreated_by("zhat version 1 (build 1)"), footer);
            writeLength(footer, footer.size());
            footer.write(MAGIC.getBytes(StandardCharsets.US_ASCII));
            write(footer.toByteArray(), footer.size());
        } catch (IOException e) {
            throw StoreFailure.writing(file, e);
        }
        close();
        return new DrawsFile(file.name(), position, (int) checksum.getValue(), stretches);
    }

    @Override
    public void close() {
        OutputStream open = out;
        out = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            throw StoreFailure.writing(file, e);
        }
    }

    @Override
    protected void store(double[] block, int rows) {
        try {
            if (position == 0) {
                write(MAGIC.getBytes(StandardCharsets.US_ASCII), MAGIC.length());
            }
            long start = position;
            List<ColumnChunk> chunks = new ArrayList<>();
            for (Field field : fields) {
                chunks.add(writeChunk(field, block, rows));
            }
            groups.add(new RowGroup(chunks, position - start, rows));
        } catch (IOException e) {
            throw StoreFailure.writing(file, e);
        }
    }

    private ColumnChunk writeChunk(Field field, double[] block, int rows) throws IOException {
        byte[] levels = field.shape().isEmpty() ? new byte[0] : levels(field, rows);
        int valueBytes = fillPage(field, block, rows);
        int entries = rows * field.entries();
        int pageBytes = levels.length + valueBytes;
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        Util.writePageHeader(
                new PageHeader(PageType.DATA_PAGE, pageBytes, pageBytes)
                        .setData_page_header(new DataPageHeader(entries, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                header);
        header.write(levels);
        long start = position;
        write(header.toByteArray(), header.size());
        write(page.array(), valueBytes);
        long bytes = position - start;
        List<Encoding> encodings = List.of(Encoding.PLAIN, Encoding.RLE);
        return new ColumnChunk(start)
                .setMeta_data(new ColumnMetaData(
                        field.type(),
                        encodings,
                        field.path(),
                        CompressionCodec.UNCOMPRESSED,
                        entries,
                        bytes,
                        bytes,
                        start));
    }

    private static byte[] levels(Field field, int rows) {
        byte[] row = field.repetitionLevels();
        int length = rows * row.length;
        byte[] repetitions = Arrays.copyOf(row, length);
        for (int filled = row.length; filled < length; filled *= 2) {
            System.arraycopy(repetitions, 0, repetitions, filled, Math.min(filled, length - filled));
        }
        ByteArrayOutputStream definitions = new ByteArrayOutputStream();
        Field.writeRun(definitions, (long) rows * field.entries(), field.definedAxes());
        return ByteBuffer.allocate(2 * Integer.BYTES + length + definitions.size())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(length)
                .put(repetitions)
                .putInt(definitions.size())
                .put(definitions.toByteArray())
                .array();
    }

    /** Puts the field's values of all buffered rows at the start of the page, and returns their length in bytes. */
    private int fillPage(Field field, double[] block, int rows) {
        int size = field.size();
        int count = rows * size;
        if (column.length < count) {
            column = new double[count];
            page = ByteBuffer.allocate(count * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        }
        if (field.narrow()) {
            narrow(block, field.offset(), width, rows, page.array());
        } else {
            gather(block, field.offset(), width, rows, size, column);
            page.asDoubleBuffer().put(column, 0, count);
        }
        return count * field.valueBytes();
    }

    private static void gather(double[] block, int offset, int width, int rows, int size, double[] column) {
        if (size == 1) {
            for (int row = 0; row < rows; row++) {
                column[row] = block[offset + row * width];
            }
        } else {
            for (int row = 0; row < rows; row++) {
                System.arraycopy(block, offset + row * width, column, row * size, size);
            }
        }
    }

    private static void narrow(double[] block, int offset, int width, int rows, byte[] page) {
        for (int row = 0; row < rows; row++) {
            int value = (int) block[offset + row * width];
            page[4 * row] = (byte) value;
            page[4 * row + 1] = (byte) (value >> 8);
            page[4 * row + 2] = (byte) (value >> 16);
            page[4 * row + 3] = (byte) (value >> 24);
        }
    }

    private static void writeLength(OutputStream target, int length) throws IOException {
        target.write(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(length)
                .array());
    }

    private void write(byte[] bytes, int length) throws IOException {
        if (out == null) {
            out = file.create();
        }
        out.write(bytes, 0, length);
        checksum.update(bytes, 0, length);
        position += length;
    }
}
