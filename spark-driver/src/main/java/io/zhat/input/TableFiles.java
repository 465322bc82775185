package io.zhat.input;

import io.zhat.stan.data.DataLoader;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.data.PlainTable;
import io.zhat.store.Location;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * The files of a long table, which Spark can read in parts.
 *
 * @param location the file or the folder
 * @param text the form of the files, or null for Parquet
 */
public record TableFiles(
        LongTable outline,
        Location location,
        List<Location> files,
        @Nullable PlainTable text) {
    /** The lines from which the form of a text is told, and the most bytes that they may have. */
    private static final int HEAD_LINES = 200, HEAD_BYTES = 1 << 22;

    private static final int BUFFER = 1 << 16;

    /** A Parquet file ends with the length of its footer and this word. */
    private static final String MAGIC = "PAR1";

    private static final int TRAILER = Integer.BYTES + MAGIC.length();

    /**
     * Returns the table at a place that the user calls {@code name}, if it is long and can be read in parts. It looks at
     * no more than the first {@link LongTable#ROWS} rows, and leaves it to the reader of whole files to report a fault.
     */
    static Optional<TableFiles> ifLong(String name, Location location) {
        List<Location> files = filesAt(location)
                .filter(file -> file.length() > 0)
                .sorted(Comparator.comparing(Location::toString, DataLoader::inNumberedOrder))
                .toList();
        try {
            if (files.isEmpty()) {
                return Optional.empty();
            }
            return footerOf(files.get(0)).isPresent() ? parquet(name, location, files) : text(name, location, files);
        } catch (IOException damaged) {
            return Optional.empty();
        }
    }

    private static Stream<Location> filesAt(Location location) {
        if (!location.isFolder()) {
            return Stream.of(location).filter(Location::exists);
        }
        return location.list().stream().filter(Inputs::isPart).flatMap(TableFiles::filesAt);
    }

    private static Optional<TableFiles> parquet(String name, Location location, List<Location> files)
            throws IOException {
        long rows = 0;
        long bytes = 0;
        List<String> headers = new ArrayList<>();
        Set<Integer> words = new HashSet<>();
        for (Iterator<Location> next = files.iterator(); next.hasNext() && rows < LongTable.ROWS; ) {
            Location file = next.next();
            FileMetaData footer = footerOf(file).orElseThrow(() -> new IOException("no footer"));
            rows += footer.getNum_rows();
            bytes += file.length();
            if (headers.isEmpty()) {
                Iterator<SchemaElement> schema = footer.getSchema().iterator();
                for (int left = schema.next().getNum_children(); left > 0; left--) {
                    SchemaElement field = nextField(schema);
                    if (field.getConverted_type() == ConvertedType.UTF8) {
                        words.add(headers.size());
                    }
                    headers.add(field.getName());
                }
                ParquetTable.PARTITION
                        .matcher(file.toString().substring(location.toString().length()))
                        .results()
                        .forEach(partition -> {
                            if (Double.isNaN(PlainTable.number(partition.group(2)))) {
                                words.add(headers.size());
                            }
                            headers.add(partition.group(1));
                        });
            }
        }
        if (rows < LongTable.ROWS) {
            return Optional.empty();
        }
        long all = bytesOf(files);
        long estimate = Math.round(rows * ((double) all / bytes));
        return Optional.of(new TableFiles(new LongTable(name, headers, words, estimate, all), location, files, null));
    }

    /** Returns the next field, and passes over those within it. */
    private static SchemaElement nextField(Iterator<SchemaElement> schema) {
        SchemaElement field = schema.next();
        int open = field.getNum_children();
        while (open > 0) {
            open += schema.next().getNum_children() - 1;
        }
        return field;
    }

    private static Optional<FileMetaData> footerOf(Location file) throws IOException {
        long length = file.length();
        if (length < 2L * TRAILER) {
            return Optional.empty();
        }
        try (Location.RandomReader reader = file.openRandom()) {
            byte[] trailer = new byte[TRAILER];
            reader.readFully(length - TRAILER, trailer, TRAILER);
            int size = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
            if (!new String(trailer, StandardCharsets.ISO_8859_1).endsWith(MAGIC)
                    || size < 0
                    || size > length - TRAILER) {
                return Optional.empty();
            }
            byte[] footer = new byte[size];
            reader.readFully(length - TRAILER - size, footer, size);
            return Optional.of(Util.readFileMetaData(new ByteArrayInputStream(footer)));
        }
    }

    private static Optional<TableFiles> text(String name, Location location, List<Location> files) throws IOException {
        long all = bytesOf(files);
        if (all < 2L * LongTable.ROWS && files.stream().noneMatch(TableFiles::isZipped)) {
            return Optional.empty(); // a row has a digit and the end of its line
        }
        Head head = new Head();
        for (Iterator<Location> next = files.iterator(); next.hasNext() && head.rows < LongTable.ROWS; ) {
            head.read(next.next());
        }
        if (head.rows < LongTable.ROWS) {
            return Optional.empty();
        }
        double scale = (double) all / head.stored;
        // The bytes are kept for the run's folder, and their text is made beside them.
        long loading = all + Math.round(head.unpacked * scale);
        byte[] tail = tailOf(files.get(files.size() - 1));
        return PlainTable.of(files.get(0).name(), head.first.toByteArray())
                .filter(form -> !form.endsInSummary(tail))
                .map(form -> new TableFiles(
                        new LongTable(
                                name,
                                form.headers(),
                                form.textColumns(head.first.toByteArray()),
                                Math.round(head.rows * scale),
                                loading),
                        location,
                        files,
                        form));
    }

    /** Returns the end of a file, unless that takes unpacking it all. */
    private static byte[] tailOf(Location file) throws IOException {
        byte[] tail = new byte[isZipped(file) ? 0 : (int) Math.min(file.length(), BUFFER)];
        try (Location.RandomReader reader = file.openRandom()) {
            reader.readFully(file.length() - tail.length, tail, tail.length);
        }
        return tail;
    }

    /** Spark goes by the name. */
    private static boolean isZipped(Location file) {
        return file.name().endsWith(".gz");
    }

    private static long bytesOf(List<Location> files) {
        return files.stream().mapToLong(Location::length).sum();
    }

    /** The first lines of a text in parts, and a count of its first rows and of their bytes. */
    private static final class Head {
        final ByteArrayOutputStream first = new ByteArrayOutputStream();
        long rows;
        long stored;
        long unpacked;

        void read(Location file) throws IOException {
            boolean keeps = stored == 0;
            long lines = 0;
            try (InputStream raw = counted(file.open());
                    InputStream in = isZipped(file) ? new GZIPInputStream(raw) : raw) {
                byte[] buffer = new byte[BUFFER];
                for (int count; rows + lines <= LongTable.ROWS && (count = in.read(buffer)) > 0; unpacked += count) {
                    for (int i = 0; i < count; i++) {
                        if (keeps && lines < HEAD_LINES && first.size() < HEAD_BYTES) {
                            first.write(buffer[i]);
                        }
                        lines += buffer[i] == '\n' ? 1 : 0;
                    }
                }
            }
            rows += Math.max(0, lines - 1);
        }

        private InputStream counted(InputStream in) {
            return new FilterInputStream(in) {
                @Override
                public int read(byte[] target, int offset, int length) throws IOException {
                    int count = super.read(target, offset, length);
                    stored += Math.max(0, count);
                    return count;
                }
            };
        }
    }
}
