package io.zhat.csv;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.zhat.model.BadInputException;
import io.zhat.stan.data.Numerals;
import io.zhat.stan.source.Source;
import io.zhat.store.Location;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Streams one chain from a CmdStan CSV file, also after a spreadsheet or an editor has saved it its own way. */
final class StanCsvFile implements AutoCloseable {
    private static final Pattern SETTING = Pattern.compile("\"?#\\s*(\\w+)\\s*=\\s*([^\\s,;\"]+).*");
    /** A row that starts with a spreadsheet's error, such as #N/A, is a damaged draw and not a comment. */
    private static final Pattern ERROR_CELL = Pattern.compile("\"?#\\p{P}?\\p{Lu}[\\p{Lu}\\d/!?.]*+\"?(?:[,;\t|].*)?");

    private static final Pattern BLANK = Pattern.compile("[\\s\\h,;|\"\\x1a]*");
    private static final Pattern MARGINS = Pattern.compile("^[\\s\\h]+|[\\s\\h\\x1a]+$");
    private static final String DELIMITERS = ",;\t|";
    private static final int SNIFFED_BYTES = 4096;
    private static final int LONGEST_PREAMBLE = 20;

    private final Location file;
    private final BufferedReader in;
    private final Map<String, String> settings = new HashMap<>();
    private List<String> header = List.of();
    private char delimiter = ',';
    private @Nullable CsvParser quoted;
    private @Nullable String pending;
    private char decimalMark;
    private long lineNumber;

    StanCsvFile(Location file) throws IOException {
        this.file = file;
        in = decode(file);
        try {
            readHeader();
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    private static BufferedReader decode(Location file) throws IOException {
        InputStream bytes =
                new BufferedInputStream(file.name().endsWith(".gz") ? new GZIPInputStream(file.open()) : file.open());
        bytes.mark(SNIFFED_BYTES);
        Charset charset = Source.unicodeForm(bytes.readNBytes(SNIFFED_BYTES));
        bytes.reset();
        return new BufferedReader(new InputStreamReader(bytes, charset), 1 << 16);
    }

    /** The header is the line before the first that is mostly numbers. A title may stand above it. */
    private void readHeader() throws IOException {
        String previous = null;
        int skipped = 0;
        for (String line = nextLine(); line != null && skipped++ < LONGEST_PREAMBLE; line = nextLine()) {
            if (previous != null && isMostlyNumbers(line)) {
                header = split(previous).stream()
                        .map(name -> StanColumns.bracketed(strip(name)))
                        .toList();
                pending = line;
                return;
            }
            chooseDelimiter(line);
            if (isMostlyNumbers(line)) {
                throw refusal("there is no header with the columns' names above these numbers");
            }
            previous = line;
        }
        throw new BadInputException(file + " holds no draws: expected a header, and rows of numbers below it");
    }

    private void chooseDelimiter(String line) {
        String outsideNames = line.replaceAll("\"[^\"]*+\"|\\[[\\d, ]*+]", "");
        delimiter = (char) DELIMITERS
                .chars()
                .boxed()
                .max(Comparator.comparingLong(
                        mark -> outsideNames.chars().filter(c -> c == mark).count()))
                .orElseThrow()
                .intValue();
        quoted = null;
    }

    private boolean isMostlyNumbers(String line) {
        List<String> cells = split(line).stream()
                .map(StanCsvFile::strip)
                .filter(cell -> !cell.isEmpty())
                .toList();
        return 2L
                        * cells.stream()
                                .filter(cell ->
                                        Numerals.parse(cell.replace(',', '.')).isPresent())
                                .count()
                > cells.size();
    }

    /** Returns the columns' names, as {@code a[1,2]}. One that a spreadsheet added is empty. */
    List<String> header() {
        return header;
    }

    /** Returns the first of these settings that the comments above the draws give as a whole number. */
    int setting(int otherwise, String... keys) {
        return Arrays.stream(keys)
                .map(key -> settings.getOrDefault(key, "").replace("true", "1").replace("false", "0"))
                .filter(value -> value.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt)
                .findFirst()
                .orElse(otherwise);
    }

    /** Returns the method by which Stan made the file. */
    String method() {
        return settings.getOrDefault("method", "sample");
    }

    /** Reads the next row's column c into {@code row[places[c]]}, unless that place is negative. False at the end. */
    boolean next(int[] places, double[] row) throws IOException {
        String line = pending == null ? nextLine() : pending;
        pending = null;
        if (line == null) {
            return false;
        }
        List<String> cells = split(line);
        int wanted = places.length;
        while (places[wanted - 1] < 0) {
            wanted--;
        }
        if (cells.size() < wanted || cells.stream().skip(places.length).anyMatch(cell -> !cell.isBlank())) {
            throw refusal("the row has " + cells.size() + " values, but the header names " + wanted
                    + (cells.size() < wanted ? ". Was the run cut short? Then delete this line." : ""));
        }
        for (int column = 0; column < wanted; column++) {
            if (places[column] >= 0) {
                row[places[column]] = number(cells.get(column), column);
            }
        }
        return true;
    }

    private double number(String cell, int column) {
        char mark = cell.indexOf(',') >= 0 ? ',' : cell.indexOf('.') >= 0 ? '.' : decimalMark;
        if (mark != decimalMark && decimalMark != 0) {
            throw refusal(Numerals.quote(cell) + " has another decimal mark than the numbers before it");
        }
        decimalMark = mark;
        OptionalDouble value = Numerals.parse(cell);
        if (value.isEmpty()) {
            // C++ prints the sign of a NaN.
            value = Numerals.parse(
                    strip(cell).replace(',', '.').replace('\u2212', '-').replace("-nan", "nan"));
        }
        return value.orElseThrow(
                () -> refusal(Numerals.quote(header.get(column)) + " is " + Numerals.quote(cell) + ", not a number"));
    }

    private List<String> split(String line) {
        if (line.indexOf('"') >= 0) {
            return Arrays.asList(quotedParser().parseLine(line));
        }
        // A comma between brackets belongs to a name such as a[1,2].
        List<String> cells = new ArrayList<>();
        boolean inBrackets = false;
        int start = 0;
        for (int i = 0; i <= line.length(); i++) {
            if (i == line.length() || (line.charAt(i) == delimiter && !inBrackets)) {
                cells.add(line.substring(start, i));
                start = i + 1;
            } else {
                inBrackets = line.charAt(i) == '[' || (inBrackets && line.charAt(i) != ']');
            }
        }
        return cells;
    }

    private CsvParser quotedParser() {
        if (quoted == null) {
            CsvParserSettings options = new CsvParserSettings();
            options.getFormat().setDelimiter(delimiter);
            options.setCommentProcessingEnabled(false);
            options.setMaxColumns(1 << 21);
            options.setMaxCharsPerColumn(-1);
            options.setNullValue("");
            options.setEmptyValue("");
            quoted = new CsvParser(options);
        }
        return quoted;
    }

    private @Nullable String nextLine() throws IOException {
        for (String read = in.readLine(); read != null; read = in.readLine()) {
            lineNumber++;
            String line = read.replace("\ufeff", "");
            String start = line.stripLeading();
            if ((start.startsWith("#") || start.startsWith("\"#"))
                    && !ERROR_CELL.matcher(start).matches()) {
                Matcher setting = SETTING.matcher(start);
                if (setting.matches()) {
                    settings.putIfAbsent(setting.group(1), setting.group(2));
                }
            } else if (!BLANK.matcher(line).matches()) {
                return line;
            }
        }
        return null;
    }

    private static String strip(String cell) {
        return MARGINS.matcher(cell).replaceAll("");
    }

    private BadInputException refusal(String reason) {
        return new BadInputException(file + ", line " + lineNumber + ": " + reason);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
