package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a CSV or TSV file as a spreadsheet, R or a person may have written it. It never guesses a number. */
final class CsvReader {

    static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|mean|average):?");

    private final CsvDialect layout;
    private final String origin;
    private final boolean quoteUnpaired;
    private final List<Cells> columns = new ArrayList<>();
    private final Set<DecimalMark> marksInFile = EnumSet.noneOf(DecimalMark.class);
    private long count;
    private long blankLine;
    private DelimitedRows.@Nullable Row last;

    private CsvReader(Source source, CsvDialect layout) {
        this.layout = layout;
        origin = source.name();
        quoteUnpaired = source.text().chars().filter(c -> c == '"').count() % 2 == 1;
    }

    static Table read(Source source) {
        return read(source, CsvDialect.of(source));
    }

    static Table read(Source source, CsvDialect layout) {
        return new CsvReader(source, layout).table();
    }

    private Table table() {
        layout.headers().forEach(header -> columns.add(new Cells(new ColumnBuilder(origin, header))));
        forEachRow(this::survey);
        DelimitedRows.Row end = last;
        if (end != null && TOTAL.matcher(end.cells().get(0)).matches()) {
            throw fault(
                    end.line(),
                    "the last row, " + Numerals.quote(end.cells().get(0))
                            + ", looks like a summary of the others; remove it, or move it up if it is data");
        }
        forEachRow(this::take);
        return new Table(
                origin, columns.stream().map(cells -> cells.column.finish()).toList());
    }

    private void forEachRow(Consumer<DelimitedRows.Row> receiver) {
        layout.rows().read(row -> {
            if (row.line() > layout.headerLine()) {
                receiver.accept(row);
            }
            return true;
        });
    }

    /** Checks a row's shape, and notes the decimal marks that it shows. */
    private void survey(DelimitedRows.Row row) {
        List<String> cells = row.cells();
        if (cells.size() > columns.size()) {
            throw fault(
                    row.line(),
                    "this row has " + cells.size() + " cells, but the header on line " + layout.headerLine() + " has "
                            + columns.size()
                            + (layout.rows().delimiter() == ','
                                    ? "; numbers with decimal commas need quotes, or semicolons between them"
                                    : ""));
        }
        for (int i = 0; i < cells.size(); i++) {
            DecimalMark mark = DecimalMark.shownBy(cells.get(i));
            if (mark != null) {
                columns.get(i).marks.add(mark);
                marksInFile.add(mark);
            }
            if (quoteUnpaired && cells.get(i).indexOf('\n') >= 0) {
                throw fault(
                        last == null ? layout.headerLine() + 1 : last.line() + 1,
                        "a quote opens here and is never closed, so the rows after it would be lost");
            }
        }
        last = cells.isEmpty() ? last : row;
    }

    private void take(DelimitedRows.Row row) {
        List<String> cells = row.cells();
        if (cells.isEmpty()) {
            blankLine = count > 0 ? row.line() : 0;
            return;
        }
        if (columns.size() == 1 && blankLine > 0) {
            throw fault(
                    blankLine,
                    "in a file with one column an empty row may be a missing value; remove the row, or fill it in");
        }
        count++;
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).add(i < cells.size() ? cells.get(i) : "", row.line());
        }
    }

    private BadInputException fault(long line, String message) {
        return new BadInputException(origin + ", line " + line + ": " + message);
    }

    /** Reads the cells of one column by its decimal mark. */
    private final class Cells {
        final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
        final ColumnBuilder column;

        Cells(ColumnBuilder column) {
            this.column = column;
        }

        void add(String cell, long line) {
            if (column.isSpoilt()) {
                return;
            }
            column.atLine(line);
            DecimalMark mark = markFor(cell);
            OptionalDouble number = mark == null ? OptionalDouble.empty() : mark.parse(cell);
            if (number.isPresent()) {
                column.add(number.getAsDouble());
            } else if (mark == null) {
                column.spoil(
                        Numerals.quote(cell)
                                + ", whose mark may be a decimal one or may group thousands; save the numbers with a decimal point, without grouping, and with commas between them");
            } else if (DecimalMark.isNumber(cell)) {
                column.spoil(Numerals.quote(cell) + ", but other rows have the other decimal mark");
            } else {
                column.addText(cell);
            }
        }

        /** Goes by the column's other numbers, then by the custom of files with this delimiter, then by the file's. */
        private @Nullable DecimalMark markFor(String cell) {
            if (!marks.isEmpty()) {
                return marks.iterator().next();
            } else if (!DecimalMark.isAmbiguous(cell)) {
                return DecimalMark.POINT;
            }
            DecimalMark ifDecimal = cell.indexOf('.') >= 0 ? DecimalMark.POINT : DecimalMark.COMMA;
            DecimalMark customary = layout.rows().delimiter() == ';' ? DecimalMark.COMMA : DecimalMark.POINT;
            if (ifDecimal == customary
                    && (marksInFile.isEmpty() || layout.rows().delimiter() == ',')) {
                return customary;
            }
            return marksInFile.size() == 1 ? marksInFile.iterator().next() : null;
        }
    }
}
