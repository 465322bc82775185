package io.zhat.csv;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Writes a CSV file whole or not at all. Numbers have the fewest digits that read back as the same bits. */
final class CsvOutput {
    private static final int BUFFERED_CHARS = 1 << 16;
    private static final Pattern FORMULA = Pattern.compile("[=+\\-@#\\t\\r]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,\"\\r\\n]");

    private final Location file;
    private final OutputStream out;
    private final StringBuilder text = new StringBuilder();
    private boolean inRow;

    private CsvOutput(Location file, OutputStream out) {
        this.file = file;
        this.out = out;
    }

    static void write(Location file, Consumer<CsvOutput> content) {
        file.replace(out -> {
            CsvOutput csv = new CsvOutput(file, out);
            content.accept(csv);
            csv.flush();
        });
    }

    static String format(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }
        return value == (int) value
                ? Integer.toString((int) value)
                : NumberOutput.toString(value, true).replace('E', 'e');
    }

    void comment(String words) {
        text.append(("# " + words.replaceAll("\\R", " ")).stripTrailing()).append('\n');
    }

    /** A name that a spreadsheet would run as a formula gets an apostrophe. */
    void header(List<String> names) {
        for (String name : names) {
            String safe = FORMULA.matcher(name).lookingAt() ? "'" + name : name;
            cell(NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
        }
        endRow();
    }

    void number(double value) {
        cell(format(value));
    }

    private void cell(String cell) {
        text.append(inRow ? "," : "").append(cell);
        inRow = true;
    }

    void endRow() {
        text.append('\n');
        inRow = false;
        if (text.length() > BUFFERED_CHARS) {
            flush();
        }
    }

    private void flush() {
        try {
            out.write(text.toString().getBytes(StandardCharsets.UTF_8));
            text.setLength(0);
        } catch (IOException e) {
            throw StoreFailure.writing(file, e);
        }
    }
}
