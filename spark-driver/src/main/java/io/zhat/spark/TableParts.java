package io.zhat.spark;

import io.zhat.input.TableFiles;
import io.zhat.rows.RowBlock;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.data.PlainTable;
import io.zhat.store.Location;
import java.io.Serializable;
import java.net.URI;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads some columns of a table, by Spark SQL, into {@link TablePiece}s. */
public final class TableParts {
    /** A piece is gathered as about this many numbers. */
    private static final int PIECE_CELLS = 1 << 20;

    /** The columns that say which split of which file a row is in. */
    private static final List<String> PLACE = List.of("_metadata.file_path", "_metadata.file_block_start");

    /** How the rows of one partition become numbers. Its methods belong to one task. */
    private interface Decoder {
        /** Returns the split that a row is in: the same object for as long as that is the same. */
        TablePiece.Split split(Row row);

        /** Overwrites {@code cells}, and returns null if all is well, "" for a line that is no row, or else the fault. */
        @Nullable
        String decode(Row row, double[] cells);
    }

    private interface Decoders extends Serializable {
        Decoder forPartition(int partition);
    }

    private TableParts() {}

    /** {@code columns} are positions among the table's headers. */
    static JavaRDD<TablePiece> of(SparkSession session, TableFiles table, int[] columns) {
        PlainTable text = table.text();
        List<String> names = namesOf(table.outline(), columns);
        if (text != null) {
            String[] paths = table.files().stream().map(TableParts::path).toArray(String[]::new);
            Dataset<Row> lines = session.read().text(paths).selectExpr(withPlace(List.of("value")));
            return pieces(lines, columns.length, partition -> new TextRows(text, columns, names));
        }
        Dataset<Row> rows = session.read().parquet(path(table.location())).selectExpr(withPlace(names));
        return pieces(rows, columns.length, partition -> new Cells(names, new FileSplits(names.size())));
    }

    /** Reads a Dataset in the order of its partitions. */
    public static JavaRDD<TablePiece> of(Dataset<Row> table, LongTable outline, int[] columns) {
        List<String> names = namesOf(outline, columns);
        String origin = outline.origin();
        // By position, since two columns may have one name.
        String[] numbered = IntStream.range(0, outline.headers().size())
                .mapToObj(column -> "c" + column)
                .toArray(String[]::new);
        Dataset<Row> rows = table.toDF(numbered)
                .selectExpr(Arrays.stream(columns)
                        .mapToObj(column -> numbered[column])
                        .toArray(String[]::new));
        return pieces(rows, columns.length, partition -> {
            TablePiece.Split split = new TablePiece.Split(origin, partition);
            return new Cells(names, row -> split);
        });
    }

    private static List<String> namesOf(LongTable table, int[] columns) {
        return Arrays.stream(columns).mapToObj(table.headers()::get).toList();
    }

    private static String[] withPlace(List<String> names) {
        return Stream.concat(names.stream().map(name -> "`" + name.replace("`", "``") + "`"), PLACE.stream())
                .toArray(String[]::new);
    }

    /** Spark takes a path as a pattern, on Hadoop's default file system. */
    private static String path(Location file) {
        String path = file.toString().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0");
        return path.startsWith("/") ? "file:" + path : path;
    }

    private static JavaRDD<TablePiece> pieces(Dataset<Row> table, int width, Decoders decoders) {
        return table.javaRDD()
                .mapPartitionsWithIndex(
                        (partition, rows) -> new Gatherer(rows, width, decoders.forPartition(partition)), false);
    }

    /** Ends a piece when it is full, and at the end of a split. After a fault it passes over the rest of the split. */
    private static final class Gatherer implements Iterator<TablePiece> {
        private final Iterator<Row> rows;
        private final Decoder decoder;
        private final double[][] columns;
        private final double[] cells;
        private @Nullable Row ahead;
        private TablePiece.@Nullable Split split;
        private long skipped;

        Gatherer(Iterator<Row> rows, int width, Decoder decoder) {
            this.rows = rows;
            this.decoder = decoder;
            columns = new double[width][Math.max(1, Math.min(RowBlock.ROWS, PIECE_CELLS / width))];
            cells = new double[width];
            advance();
        }

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public TablePiece next() {
            if (ahead == null) {
                throw new NoSuchElementException();
            }
            TablePiece.Split present = decoder.split(ahead);
            skipped = present.equals(split) ? skipped : 0;
            split = present;
            int size = 0;
            String fault = "";
            for (; ahead != null && decoder.split(ahead).equals(present) && size < columns[0].length; advance()) {
                String problem = fault.isEmpty() ? decoder.decode(ahead, cells) : fault;
                if (problem == null) {
                    for (int column = 0; column < cells.length; column++) {
                        columns[column][size] = cells[column];
                    }
                    size++;
                } else {
                    fault = problem;
                }
            }
            TablePiece piece = TablePiece.of(present, new RowBlock(skipped, size, columns), fault);
            skipped += size;
            return piece;
        }

        private void advance() {
            ahead = rows.hasNext() ? rows.next() : null;
        }
    }

    /** Reads {@link #PLACE}, which begins at a position of the row. */
    private static final class FileSplits implements Function<Row, TablePiece.Split> {
        private final int position;
        private String uri = "";
        private TablePiece.Split split = new TablePiece.Split("", 0);

        FileSplits(int position) {
            this.position = position;
        }

        @Override
        public TablePiece.Split apply(Row row) {
            if (!row.getString(position).equals(uri) || row.getLong(position + 1) != split.start()) {
                uri = row.getString(position);
                String file = uri.startsWith("file:") ? URI.create(uri).getPath() : uri;
                split = new TablePiece.Split(file, row.getLong(position + 1));
            }
            return split;
        }
    }

    /** Rows that have a field for each column. */
    private record Cells(List<String> names, Function<Row, TablePiece.Split> splits) implements Decoder {
        @Override
        public TablePiece.Split split(Row row) {
            return splits.apply(row);
        }

        @Override
        public @Nullable String decode(Row row, double[] cells) {
            for (int i = 0; i < cells.length; i++) {
                Object cell = row.get(i);
                if (cell instanceof Number number) {
                    cells[i] = number.doubleValue();
                } else if (cell instanceof Boolean truth) {
                    cells[i] = truth ? 1 : 0;
                } else {
                    String text = cell == null ? null : cell.toString();
                    cells[i] = PlainTable.number(text);
                    if (Double.isNaN(cells[i])) {
                        return names.get(i) + " is " + PlainTable.fault(text);
                    }
                }
            }
            return null;
        }
    }

    /** Lines of text, of which each file's first is its header. */
    private static final class TextRows implements Decoder {
        private final PlainTable form;
        private final PlainTable.Lines parser;
        private final int[] columns;
        private final List<String> names;
        private final FileSplits splits = new FileSplits(1);
        private TablePiece.@Nullable Split begun;

        TextRows(PlainTable form, int[] columns, List<String> names) {
            this.form = form;
            parser = form.new Lines();
            this.columns = columns;
            this.names = names;
        }

        @Override
        public TablePiece.Split split(Row row) {
            return splits.apply(row);
        }

        @Override
        public @Nullable String decode(Row row, double[] cells) {
            String line = row.getString(0);
            TablePiece.Split split = splits.split;
            if (split.start() == 0 && !split.equals(begun)) {
                begun = split;
                return parser.isHeader(line) ? "" : "the header above differs from that of the first part";
            }
            @Nullable String[] given = parser.cells(line);
            int width = form.headers().size();
            if (given.length == 0 && width > 1) {
                return "";
            } else if (given.length > width) {
                return "there are " + given.length + " cells, but the header has " + width;
            } else if (line.indexOf('"') >= 0
                    && line.chars().filter(c -> c == '"').count() % 2 == 1) {
                return "a quote is not closed on its line; write the table as Parquet, or use --shard never";
            }
            for (int i = 0; i < cells.length; i++) {
                String cell = columns[i] < given.length ? given[columns[i]] : null;
                cells[i] = PlainTable.number(cell);
                if (Double.isNaN(cells[i])) {
                    return names.get(i) + " is " + PlainTable.fault(cell);
                }
            }
            return null;
        }
    }
}
