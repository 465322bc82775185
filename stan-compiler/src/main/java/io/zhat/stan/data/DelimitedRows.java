package io.zhat.stan.data;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The rows of a delimited text, as trimmed cells. Empty cells at the end of a row are left out. */
record DelimitedRows(Source source, char delimiter) {
    static final int COLUMNS = 100_000;
    /** Stands for a file with one column, in which no character separates cells. */
    static final char NO_DELIMITER = '\uffff';

    private static final Pattern SPACES = Pattern.compile("(?m)^ ++| ++$|(?<= ) ++");

    /** A row, and the line on which it ends. A blank line has no cells. */
    record Row(List<String> cells, long line) {}

    /** Hands rows to {@code receiver} until it returns false. */
    void read(Predicate<Row> receiver) {
        CsvParserSettings settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(delimiter);
        settings.getFormat().setLineSeparator("\n");
        settings.setCommentProcessingEnabled(false);
        settings.setSkipEmptyLines(false);
        settings.setMaxCharsPerColumn(-1);
        settings.setMaxColumns(COLUMNS);
        settings.setInputBufferSize(1 << 16);
        settings.setReadInputOnSeparateThread(false);
        CsvParser parser = new CsvParser(settings);
        String text = delimiter == ' ' ? SPACES.matcher(source.text()).replaceAll("") : source.text();
        try {
            parser.beginParsing(new StringReader(text));
            long line = 0;
            for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
                line = Math.max(line + 1, parser.getContext().currentLine());
                if (!receiver.test(new Row(trimmed(cells), line))) {
                    parser.stopParsing();
                    return;
                }
            }
        } catch (TextParsingException e) {
            throw new BadInputException(
                    source.name() + ", line " + (e.getLineIndex() + 1) + ": this row has more than the limit of "
                            + COLUMNS + " columns",
                    e);
        }
    }

    /** Returns the first rows that are not blank. */
    List<Row> first(int count) {
        List<Row> rows = new ArrayList<>();
        read(row -> row.cells().isEmpty() || (rows.add(row) && rows.size() < count));
        return rows;
    }

    private static List<String> trimmed(String[] cells) {
        int width = 0;
        for (int i = 0; i < cells.length; i++) {
            cells[i] = cells[i] == null
                    ? ""
                    : cells[i].replace('\u00a0', ' ')
                            .replace('\u202f', ' ')
                            .replace("\u200b", "")
                            .strip();
            width = cells[i].isEmpty() ? width : i + 1;
        }
        return Arrays.asList(cells).subList(0, width);
    }
}
