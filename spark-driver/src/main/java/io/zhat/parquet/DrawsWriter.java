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
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TypeDefinedOrder;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Writes one Parquet file from one task. Draws hardly compress and a small model makes one in a microsecond, so pages
 * are plain and filled by bulk copies. {@code benchmarks/scale parquet} compares this with Parquet's record writer.
 */
public final class DrawsWriter extends DrawSink {
    private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);

    /** Enough for a request to an object store to be worth its delay, and little enough for each task to hold. */
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private final Location file;
    private final List<Field> fields;
    private final Runnable checkWanted;
    private final List<RowGroup> groups = new ArrayList<>();
    /** Of all the chunks of all the groups, in order. */
    private final List<OffsetIndex> indexes = new ArrayList<>();

    private final CRC32C checksum = new CRC32C();
    private @Nullable OutputStream out;
    private long position;
    private List<ChunkBuffer> chunks;
    private long rowsInGroup;
    private double[] column = new double[0];

    public DrawsWriter(Location folder, DrawsLayout layout, String prefix) {
        this(folder, layout, prefix, () -> {});
    }

    /**
     * Writes under a name that no other attempt of this task can have. A file that is not completed is deleted.
     *
     * @param checkWanted throws if the file is no longer wanted; it is asked before the file is made, and once it is whole
     */
    public DrawsWriter(Location folder, DrawsLayout layout, String prefix, Runnable checkWanted) {
        super(layout);
        this.checkWanted = checkWanted;
        file = folder.child(prefix + "-" + UniqueName.next() + ".parquet");
        fields = Field.of(layout);
        chunks = fields.stream().map(ChunkBuffer::new).toList();
    }

    /** Returns the bytes of one draw's values. The structure of the file adds a little. */
    public static long rowBytes(DrawsLayout layout) {
        return Field.of(layout).stream()
                .mapToLong(field -> (long) field.size() * field.valueBytes())
                .sum();
    }

    /** Makes one page of each column. */
    @Override
    protected void store(double[] block, int rows) {
        StoreFailure.write(file, () -> {
            for (int index = 0; index < fields.size(); index++) {
                gather(fields.get(index), block, rows);
                chunks.get(index).add(column, rows);
            }
            rowsInGroup += rows;
            if (chunks.stream().mapToLong(ChunkBuffer::bytes).sum() >= ROW_GROUP_BYTES) {
                writeGroup();
            }
        });
    }

    private void gather(Field field, double[] block, int rows) {
        int size = field.size();
        int offset = field.offset();
        if (column.length < rows * size) {
            column = new double[rows * size];
        }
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

    private void writeGroup() throws IOException {
        if (position == 0) {
            write(MAGIC);
        }
        long start = position;
        List<ColumnChunk> described = new ArrayList<>();
        for (ChunkBuffer chunk : chunks) {
            described.add(chunk.metadata(position));
            indexes.add(chunk.index(position));
            for (byte[] page : chunk.pages()) {
                write(page);
            }
        }
        groups.add(new RowGroup(described, position - start, rowsInGroup)
                .setFile_offset(start)
                .setTotal_compressed_size(position - start));
        chunks = fields.stream().map(ChunkBuffer::new).toList();
        rowsInGroup = 0;
    }

    @Override
    protected DrawsFile complete(List<DrawsFile.Stretch> stretches) {
        StoreFailure.write(file, () -> {
            if (rowsInGroup > 0) {
                writeGroup();
            }
            write(tail());
            Objects.requireNonNull(out).close();
        });
        checkWanted.run();
        out = null;
        return new DrawsFile(file.name(), position, (int) checksum.getValue(), stretches);
    }

    /** Returns what follows the last row group: where the pages are, and the footer. */
    private byte[] tail() throws IOException {
        ByteArrayOutputStream tail = new ByteArrayOutputStream();
        Iterator<OffsetIndex> next = indexes.iterator();
        for (RowGroup group : groups) {
            for (ColumnChunk chunk : group.getColumns()) {
                int start = tail.size();
                Util.writeOffsetIndex(next.next(), tail);
                chunk.setOffset_index_offset(position + start).setOffset_index_length(tail.size() - start);
            }
        }
        List<SchemaElement> schema =
                new ArrayList<>(List.of(new SchemaElement("draws").setNum_children(fields.size())));
        fields.forEach(field -> schema.addAll(field.schema()));
        int start = tail.size();
        Util.writeFileMetaData(
                new FileMetaData(
                                1,
                                schema,
                                groups.stream().mapToLong(RowGroup::getNum_rows).sum(),
                                groups)
                        .setColumn_orders(
                                Collections.nCopies(fields.size(), ColumnOrder.TYPE_ORDER(new TypeDefinedOrder())))
                        .setCreated_by("zhat version 2 (build 1)"),
                tail);
        tail.write(ChunkBuffer.littleEndian(Integer.BYTES)
                .putInt(tail.size() - start)
                .array());
        tail.write(MAGIC);
        return tail.toByteArray();
    }

    private void write(byte[] bytes) throws IOException {
        if (out == null) {
            checkWanted.run();
            out = file.create();
        }
        out.write(bytes);
        checksum.update(bytes);
        position += bytes.length;
    }

    @Override
    public void close() {
        OutputStream unfinished = out;
        out = null;
        if (unfinished != null) {
            try {
                StoreFailure.write(file, unfinished::close);
            } finally {
                file.delete();
            }
        }
    }
}
