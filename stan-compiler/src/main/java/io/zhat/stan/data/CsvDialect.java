package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How a delimited text is laid out: what separates its cells, and which row is its header. */
record CsvDialect(DelimitedRows rows, List<String> headers, long headerLine) {
    private static final int SAMPLED_ROWS = 200;
    /** A comma comes late, since it may also be a decimal mark. */
    private static final String DELIMITERS = "\t;|, ";

    private static final Pattern DECLARED_DELIMITER = Pattern.compile("\"?sep=(.)\"?\n");
    private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_.]*+");

    static CsvDialect of(Source source) {
        Matcher declared = DECLARED_DELIMITER.matcher(source.text());
        return of(source, declared.lookingAt() ? declared.group(1) : DELIMITERS);
    }

    /** Tries these delimiters in turn, and then a single column. */
    static CsvDialect of(Source source, String candidates) {
        for (char delimiter : (candidates + DelimitedRows.NO_DELIMITER).toCharArray()) {
            CsvDialect layout =
                    delimiter == DelimitedRows.NO_DELIMITER || source.text().indexOf(delimiter) >= 0
                            ? with(new DelimitedRows(source, delimiter))
                            : null;
            if (layout != null) {
                return layout;
            }
        }
        throw new BadInputException(
                source.name() + (source.text().isBlank() ? " is empty" : " has no header row that names its columns"));
    }

    private static @Nullable CsvDialect with(DelimitedRows rows) {
        List<DelimitedRows.Row> sample = rows.first(SAMPLED_ROWS);
        boolean single = rows.delimiter() == DelimitedRows.NO_DELIMITER;
        int width = commonWidth(sample);
        DelimitedRows.Row header = null;
        boolean hasNumbers =
                sample.stream().flatMap(row -> row.cells().stream()).anyMatch(DecimalMark::isNumber);
        for (DelimitedRows.Row row : sample) {
            // Titles and notes stand above the header, which looks most like a row of names.
            int best = header == null ? 0 : likeness(header);
            if (likeness(row) > best || (single && best > 0 && likeness(row) == best)) {
                header = row;
            }
            // Rows of nothing but labels all look like names, so the first whole one is the header.
            if (row.cells().size() >= width
                    && (!hasNumbers || row.cells().stream().anyMatch(DecimalMark::isNumber))) {
                break;
            }
        }
        if (header == null) {
            return null;
        }
        List<String> headers = new ArrayList<>(header.cells());
        int first = sample.indexOf(header) + 1;
        if (rows.delimiter() != ','
                && width == headers.size() + 1
                && first < sample.size()
                && sample.get(first).cells().get(0).equals("1")) {
            headers.add(0, ""); // R's write.table gives the row names no header
        }
        boolean splits = headers.size() > 1 && (width > 1 || rows.delimiter() == ',');
        return single || splits ? new CsvDialect(rows, headers, header.line()) : null;
    }

    /** Returns the number of cells that most rows have; of several, the largest. */
    private static int commonWidth(List<DelimitedRows.Row> sample) {
        return sample.stream()
                .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    private static int likeness(DelimitedRows.Row row) {
        return row.cells().stream()
                .filter(cell -> !ColumnBuilder.isGap(cell) && !DecimalMark.isNumber(cell))
                .mapToInt(cell -> NAME.matcher(cell).matches() ? 3 : 2)
                .sum();
    }
}
