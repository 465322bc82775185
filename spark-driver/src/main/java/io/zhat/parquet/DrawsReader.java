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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Reads some columns of a file that {@link DrawsWriter} wrote. The groups of rows that it gives are the pages, which
 * have the same rows in every column. From a disk it reads what is wanted and little else. From a remote store it
 * fetches a row group's wanted chunks with one request.
 */
final class DrawsReader implements DrawSource.Reader {
    private static final int TAIL_BYTES = 8;

    /** So many unwanted bytes cost as much as another read: two blocks of a disk, or 30 ms of a network's. */
    private static final int LOCAL_SEEK_BYTES = 8 << 10;

    private static final int REMOTE_SEEK_BYTES = 2 << 20;

    /** The end of a long file that is fetched in the hope that it holds the footer. */
    private static final int FOOTER_GUESS = 64 << 10;

    private static final SmallFiles RECENT = new SmallFiles();

    /** The page with this number in each chunk of a row group. */
    private record Page(RowGroup group, int number, int rows) {}

    private final Location file;
    private final long length;
    private final int seekBytes;
    private final List<Field> fields;

    private final List<Page> pages = new ArrayList<>();

    private Location.@Nullable RandomReader in;

    /** The chunks' indexes of their pages, and the footer. */
    private byte[] tail = new byte[0];

    /** The bytes of the file from {@code windowStart} up to {@code windowEnd}. */
    private byte[] window = new byte[0];

    private long windowStart;
    private long windowEnd;

    DrawsReader(Location file, DrawsFile expected, DrawsLayout layout) {
        this.file = file;
        length = expected.bytes();
        seekBytes = file.isRemote() ? REMOTE_SEEK_BYTES : LOCAL_SEEK_BYTES;
        fields = Field.of(layout);
        try {
            if (file.isRemote() && length <= seekBytes) {
                fetchWhole(expected);
            }
            readTail();
        } catch (IOException e) {
            close();
            throw failure(e);
        }
    }

    private void fetchWhole(DrawsFile expected) throws IOException {
        Optional<byte[]> kept = RECENT.find(file);
        if (kept.isPresent()) {
            window = kept.get();
            windowEnd = length;
        } else {
            fetch(0, length);
            RECENT.offer(file, window, expected);
        }
    }

    private RuntimeException failure(IOException cause) {
        return !file.exists() || file.length() != length
                ? new BadInputException(file + " is missing or cut short; `zhat resume` makes its draws again", cause)
                : StoreFailure.reading(file, cause);
    }

    private void readTail() throws IOException {
        fetch(Math.max(0, length - Math.min(seekBytes, FOOTER_GUESS)), length);
        int footer = bytes(length - TAIL_BYTES, TAIL_BYTES).getInt();
        if (footer <= 0 || footer > length - TAIL_BYTES) {
            throw new IOException("its footer is damaged");
        }
        long start = length - TAIL_BYTES - footer;
        ByteBuffer encoded = bytes(start, footer);
        List<RowGroup> groups = Util.readFileMetaData(new ByteArrayInputStream(window, encoded.position(), footer))
                .getRow_groups();
        ColumnChunk first = groups.get(0).getColumns().get(0);
        if (first.isSetOffset_index_offset()) {
            tail = new byte[Math.toIntExact(length - first.getOffset_index_offset())];
            bytes(length - tail.length, tail.length).get(tail);
        }
        for (RowGroup group : groups) {
            List<PageLocation> places = pagesOf(group.getColumns().get(0));
            for (int number = 0; number < places.size(); number++) {
                long end =
                        number + 1 < places.size() ? places.get(number + 1).getFirst_row_index() : group.getNum_rows();
                pages.add(
                        new Page(group, number, (int) (end - places.get(number).getFirst_row_index())));
            }
        }
    }

    /** A chunk of format 1 is one page, and has no index. */
    private List<PageLocation> pagesOf(ColumnChunk chunk) throws IOException {
        if (!chunk.isSetOffset_index_offset()) {
            return List.of(new PageLocation(start(chunk), (int) (end(chunk) - start(chunk)), 0));
        }
        int offset = (int) (chunk.getOffset_index_offset() - (length - tail.length));
        return Util.readOffsetIndex(new ByteArrayInputStream(tail, offset, chunk.getOffset_index_length()))
                .getPage_locations();
    }

    private static long start(ColumnChunk chunk) {
        return chunk.getMeta_data().getData_page_offset();
    }

    private static long end(ColumnChunk chunk) {
        return start(chunk) + chunk.getMeta_data().getTotal_compressed_size();
    }

    @Override
    public int rows(int group) {
        return pages.get(group).rows;
    }

    @Override
    public double[] read(int group, int from, int to) {
        Page page = pages.get(group);
        int[] wanted = IntStream.range(DrawSink.KEYS, fields.size())
                .filter(index -> overlap(fields.get(index), from, to) > 0)
                .toArray();
        double[] values = new double[page.rows * (to - from)];
        List<ColumnChunk> chunks = page.group.getColumns();
        try {
            if (file.isRemote()
                    && wanted.length > 0
                    && Arrays.stream(wanted).noneMatch(index -> isSparse(fields.get(index), from, to))) {
                fetch(start(chunks.get(wanted[0])), end(chunks.get(wanted[wanted.length - 1])));
            }
            for (int index : wanted) {
                PageLocation place = pagesOf(chunks.get(index)).get(page.number);
                copy(
                        fields.get(index),
                        place.getOffset() + place.getCompressed_page_size(),
                        page.rows,
                        from,
                        to,
                        values);
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return values;
    }

    /** Returns how many of a field's elements are among the layout's columns from {@code from} up to {@code to}. */
    private static int overlap(Field field, int from, int to) {
        int start = field.offset() - DrawSink.KEYS;
        return Math.min(to, start + field.size()) - Math.max(from, start);
    }

    /** Returns whether so little of each row is wanted that a read for each is cheaper than one for all. */
    private boolean isSparse(Field field, int from, int to) {
        return (long) (field.size() - overlap(field, from, to)) * field.valueBytes() >= seekBytes;
    }

    /** Copies a field's part of the wanted columns out of a page. The values end the page, at {@code end}. */
    private void copy(Field field, long end, int rows, int from, int to, double[] values) throws IOException {
        int size = field.size();
        int count = overlap(field, from, to);
        int skipped = Math.max(0, from - (field.offset() - DrawSink.KEYS));
        int target = Math.max(0, field.offset() - DrawSink.KEYS - from);
        int width = to - from;
        int rowBytes = size * field.valueBytes();
        long position = end - (long) rows * rowBytes;
        if (isSparse(field, from, to)) {
            for (int row = 0; row < rows; row++) {
                bytes(position + (long) row * rowBytes + (long) skipped * Double.BYTES, count * Double.BYTES)
                        .asDoubleBuffer()
                        .get(values, row * width + target, count);
            }
        } else if (field.narrow()) {
            ByteBuffer page = bytes(position, rows * rowBytes);
            for (int row = 0; row < rows; row++) {
                values[row * width + target] = page.getInt();
            }
        } else {
            double[] page = new double[rows * size];
            bytes(position, rows * rowBytes).asDoubleBuffer().get(page);
            for (int row = 0; row < rows; row++) {
                System.arraycopy(page, row * size + skipped, values, row * width + target, count);
            }
        }
    }

    /** Returns some of the file's bytes, which last until the next call. */
    private ByteBuffer bytes(long position, int count) throws IOException {
        fetch(position, position + count);
        return ByteBuffer.wrap(window, (int) (position - windowStart), count).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void fetch(long from, long to) throws IOException {
        if (from < windowStart || to > windowEnd) {
            int count = Math.toIntExact(to - from);
            window = window.length < count ? new byte[count] : window;
            in = in == null ? file.openRandom(length) : in;
            in.readFully(from, window, count);
            windowStart = from;
            windowEnd = to;
        }
    }

    @Override
    public void close() {
        try {
            if (in != null) {
                in.close();
            }
        } catch (IOException e) {
            throw StoreFailure.reading(file, e);
        }
    }
}
