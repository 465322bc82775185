package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Reads the sheets of an Excel workbook as one table. Each is put in the form of a CSV file, a line for each row, so that
 * titles, gaps and totals are found by the same rules.
 */
final class WorkbookReader {
    /** Excel's own limit. */
    private static final int MOST_ROWS = 1 << 20;

    /** The formats of dates and times that a workbook names by number alone (ECMA-376, part 1, 18.8.30). */
    private static final Set<Integer> DATE_FORMATS = Set.of(14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47);

    /** The parts of a format that are no codes: quoted or escaped text, colours and conditions, and the word General. */
    private static final Pattern LITERALS = Pattern.compile("(?i)\"[^\"]*+\"|[\\\\_*].|\\[[^]]*+]|general");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[ymdhs]");

    private WorkbookReader() {}

    /** Reads the named sheet, or with no name all that are not hidden. */
    static Table read(String name, byte[] bytes, String sheetName) {
        try (ReadableWorkbook workbook = open(name, bytes)) {
            List<Sheet> all = workbook.getSheets().toList();
            List<Sheet> chosen = all.stream()
                    .filter(sheet -> sheetName.isEmpty()
                            ? sheet.getVisibility() == SheetVisibility.VISIBLE
                            : sheet.getName().equalsIgnoreCase(sheetName))
                    .toList();
            if (chosen.isEmpty()) {
                throw new BadInputException(name + " has no sheet " + Numerals.quote(sheetName) + "; it has "
                        + Numerals.quoteSome(all.stream().map(Sheet::getName).toList()));
            }
            List<Source> texts = new ArrayList<>();
            for (Sheet sheet : chosen) {
                texts.add(new Source(all.size() == 1 ? name : name + "#" + sheet.getName(), text(sheet)));
            }
            return texts.size() == 1
                    ? table(texts.get(0))
                    : new Table(
                            name,
                            texts.stream()
                                    .flatMap(text -> columnsOf(text).stream())
                                    .toList());
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    name + " is a zip archive, but not a whole .xlsx workbook; save it as .xlsx or CSV, or unpack it",
                    e);
        }
    }

    private static ReadableWorkbook open(String name, byte[] bytes) throws IOException {
        // Counted first, so that a small file which unpacks to a huge one takes no memory.
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            long left = DataLoader.UNZIPPED_BYTES;
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    left -= IOUtils.skip(in, left);
                }
                if (left == 0) {
                    throw DataLoader.tooLarge(name);
                }
            }
        }
        return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
    }

    /** Every row has a cell for every column here, so a note beside the table is no sign of a misplaced comma. */
    private static Table table(Source text) {
        CsvDialect found = CsvDialect.of(text, ",");
        List<String> headers = new ArrayList<>(found.headers());
        found.rows().read(row -> {
            headers.addAll(Collections.nCopies(Math.max(0, row.cells().size() - headers.size()), ""));
            return true;
        });
        return CsvReader.read(text, new CsvDialect(found.rows(), headers, found.headerLine()));
    }

    /** One sheet of several may hold notes or totals. Its fault matters only if the program uses one of its columns. */
    private static List<Table.Column> columnsOf(Source text) {
        List<String> headers = List.of();
        try {
            headers = CsvDialect.of(text, ",").headers();
            return table(text).columns();
        } catch (BadInputException fault) {
            Datum unread = new Datum.Unusable(text.name(), " cannot be read: " + fault.getMessage());
            return headers.stream()
                    .map(header -> new Table.Column(header, unread))
                    .toList();
        }
    }

    private static String text(Sheet sheet) throws IOException {
        StringBuilder text = new StringBuilder();
        int line = 1;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> next = rows.iterator(); next.hasNext(); ) {
                Row row = next.next();
                if (row.getRowNum() > MOST_ROWS
                        || row.getRowNum() < line
                        || text.length() > DataLoader.UNZIPPED_BYTES) {
                    throw new IOException("no spreadsheet writes such a row");
                }
                text.append("\n".repeat(row.getRowNum() - line));
                text.append(row.stream().map(WorkbookReader::text).collect(Collectors.joining(",", "", "\n")));
                line = row.getRowNum() + 1;
            }
        }
        return text.toString();
    }

    private static String text(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell == null || value == null) {
            return "";
        } else if (cell.getType() == CellType.ERROR) {
            return "#N/A";
        }
        if (!(value instanceof BigDecimal number)) {
            return '"' + value.toString().replaceAll("\\R", " ").replace("\"", "\"\"") + '"';
        }
        if (isDate(cell)) {
            return cell.asDate().toString().replaceFirst("T00:00$", "");
        }
        // With no decimal mark, 1.234 cannot be taken for a thousand and more.
        return number.scale() == 0 ? number.toString() : number.unscaledValue() + "e" + -number.scale();
    }

    /** A date is stored as a count of days, which nobody means as data. */
    private static boolean isDate(Cell cell) {
        Integer id = cell.getDataFormatId();
        String format = cell.getDataFormatString();
        return (id != null && DATE_FORMATS.contains(id))
                || (format != null
                        && DATE_CODE
                                .matcher(LITERALS.matcher(format).replaceAll(""))
                                .find());
    }
}
