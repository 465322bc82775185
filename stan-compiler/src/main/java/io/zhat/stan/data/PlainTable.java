package io.zhat.stan.data;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A CSV or TSV file whose lines can be read apart from each other: UTF-8, with the header on the first line, a row on
 * each other line, and numbers as a program writes them. Any other needs {@link CsvReader}, which sees all of it.
 */
public record PlainTable(char delimiter, List<String> headers) implements Serializable {
    /** Returns the form of a file that begins with these whole lines, if they are plain. */
    public static Optional<PlainTable> of(String name, byte[] head) {
        try {
            if (!Source.unicodeForm(head).equals(StandardCharsets.UTF_8)
                    || !(DataLoader.parse(name, head) instanceof DataSet.Columns)) {
                return Optional.empty();
            }
            Source source = Source.decode(name, head);
            CsvDialect dialect = CsvDialect.of(source);
            char delimiter = dialect.rows().delimiter();
            PlainTable plain = new PlainTable(delimiter, dialect.headers());
            boolean separated = delimiter == ',' || delimiter == '\t' || delimiter == DelimitedRows.NO_DELIMITER;
            String first =
                    new String(head, StandardCharsets.UTF_8).lines().findFirst().orElse("");
            return Optional.of(plain)
                    .filter(unused -> separated
                            && plain.new Lines().isHeader(first)
                            && dialect.rows().first(Integer.MAX_VALUE).stream()
                                    .flatMap(row -> row.cells().stream())
                                    .noneMatch(PlainTable::needsWholeFile));
        } catch (BadInputException notPlain) {
            return Optional.empty(); // the reader of whole files will say what is wrong
        }
    }

    /** Returns whether the last line of a file is a spreadsheet's summary of the others, which must not pass for a row. */
    public boolean endsInSummary(byte[] tail) {
        String last = new String(tail, StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.chars().anyMatch(Character::isLetterOrDigit))
                .reduce("", (earlier, later) -> later);
        return Arrays.stream(new Lines().cells(last))
                .limit(1)
                .anyMatch(cell -> cell != null && CsvReader.TOTAL.matcher(cell).matches());
    }

    /** Returns the columns that have a word and no number in these lines, of which the first is the header. */
    public Set<Integer> textColumns(byte[] head) {
        Lines parser = new Lines();
        Set<Integer> words = new HashSet<>();
        Set<Integer> numbers = new HashSet<>();
        new String(head, StandardCharsets.UTF_8)
                .lines()
                .skip(1)
                .map(parser::cells)
                .forEach(cells -> {
                    for (int column = 0; column < cells.length; column++) {
                        String cell = cells[column];
                        if (cell != null && !ColumnBuilder.isGap(cell)) {
                            (Double.isNaN(number(cell)) ? words : numbers).add(column);
                        }
                    }
                });
        words.removeAll(numbers);
        return words;
    }

    private static boolean needsWholeFile(String cell) {
        return cell.indexOf('\n') >= 0
                || (DecimalMark.isNumber(cell) && Numerals.parse(cell).isEmpty());
    }

    /** Returns the number in a cell, or NaN if it holds none. */
    public static double number(@Nullable String cell) {
        if (cell == null || cell.isEmpty()) {
            return Double.NaN;
        }
        // Java's parser is much the quickest, but also takes 1d, 2f and hexadecimal.
        char last = cell.charAt(cell.length() - 1);
        if (last >= '0' && last <= '9' && cell.indexOf('x') < 0 && cell.indexOf('X') < 0) {
            try {
                return Double.parseDouble(cell);
            } catch (NumberFormatException text) {
                return Double.NaN;
            }
        }
        return ColumnBuilder.number(cell.strip()).orElse(Double.NaN);
    }

    /** Returns words that follow "is" for a cell that holds no number. */
    public static String fault(@Nullable String cell) {
        return cell == null || ColumnBuilder.isGap(cell)
                ? "missing" + (cell == null || cell.isEmpty() ? "" : " (" + cell + ")")
                : Numerals.quote(cell) + ", which is not a number";
    }

    /** Splits lines into cells, on one thread. */
    public final class Lines {
        private final CsvParser parser;

        public Lines() {
            CsvParserSettings settings = new CsvParserSettings();
            settings.getFormat().setDelimiter(delimiter);
            settings.setCommentProcessingEnabled(false);
            settings.setMaxCharsPerColumn(-1);
            settings.setMaxColumns(DelimitedRows.COLUMNS);
            parser = new CsvParser(settings);
        }

        /** Returns the cells of a line, less the empty ones at its end. An empty cell is null. */
        public @Nullable String[] cells(String line) {
            String[] cells = parser.parseLine(line);
            int width = cells == null ? 0 : cells.length;
            while (width > 0 && cells[width - 1] == null) {
                width--;
            }
            return cells == null ? new String[0] : width == cells.length ? cells : Arrays.copyOf(cells, width);
        }

        public boolean isHeader(String line) {
            return Arrays.stream(cells(line.replace("\ufeff", "")))
                    .map(cell -> cell == null ? "" : cell.strip())
                    .toList()
                    .equals(headers);
        }
    }
}
