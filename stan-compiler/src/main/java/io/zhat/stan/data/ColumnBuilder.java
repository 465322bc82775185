package io.zhat.stan.data;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a table's column, whatever the format. It holds all numbers or all labels. The first cell that breaks this
 * spoils the column, which matters only if the program uses it.
 */
public final class ColumnBuilder {
    private static final Set<String> GAPS = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", ".", "?", "-");

    /** A spreadsheet's error value, such as #DIV/0!. */
    private static final Pattern ERROR = Pattern.compile("#\\p{Lu}[\\p{Lu}\\d/]*+[!?]");

    /** An accented letter of UTF-8 that was read as two of a code page, as happens when a file mixes the two. */
    private static final Pattern GARBLED = Pattern.compile("[\u00c2\u00c3][\u00a1-\u00bf]");

    private final String origin;
    private final String header;

    /** The numbers, or else the places of the labels. */
    private final Doubles values;

    private final Map<String, Integer> labels = new LinkedHashMap<>();
    private long line;
    private String firstLabel = "";
    private @Nullable String problem;

    public ColumnBuilder(String origin, String header) {
        this.origin = origin;
        this.header = header;
        values = new Doubles(origin);
    }

    static boolean isGap(String cell) {
        return cell.length() <= 4 && GAPS.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Returns the number that a program, or a spreadsheet's TRUE or FALSE, spells this way. */
    static OptionalDouble number(String cell) {
        return cell.equalsIgnoreCase("true")
                ? OptionalDouble.of(1)
                : cell.equalsIgnoreCase("false") ? OptionalDouble.of(0) : Numerals.parse(cell);
    }

    /** Names the line of a text file on which the next cell stands. */
    void atLine(long number) {
        line = number;
    }

    /** Adds a number. In a table NaN stands for a missing value. */
    public void add(double value) {
        if (Double.isNaN(value)) {
            spoil("missing (NaN)");
        } else if (problem == null && !labels.isEmpty()) {
            problem = firstLabel + "; a column cannot mix text and numbers, and there is a number" + place();
        } else if (problem == null) {
            values.add(value);
        }
    }

    /** Adds a cell of text, which may spell a number, or null for one that is missing. */
    public void addText(@Nullable String text) {
        if (problem != null) {
            return;
        }
        String cell = text == null ? "" : text.replace('\u00a0', ' ').strip();
        if (isGap(cell)) {
            spoil("missing" + (cell.isEmpty() ? "" : " (" + cell + ")"));
        } else {
            number(cell).ifPresentOrElse(this::add, () -> addLabel(cell));
        }
    }

    private void addLabel(String cell) {
        boolean followsNumbers = labels.isEmpty() && values.size() > 0;
        if (followsNumbers || DecimalMark.isNumber(cell) || ERROR.matcher(cell).matches()) {
            spoil(notANumber(cell));
            return;
        }
        if (!labels.containsKey(cell) && GARBLED.matcher(cell).find()) {
            spoil(Numerals.quote(cell) + ", whose accents are garbled; save the whole file as UTF-8");
            return;
        }
        firstLabel = labels.isEmpty() ? place() + " is " + notANumber(cell) : firstLabel;
        // An accent may be part of its letter or follow it, and the label is the same.
        values.add(labels.computeIfAbsent(Normalizer.normalize(cell, Normalizer.Form.NFC), unused -> labels.size()));
    }

    private static String notANumber(String cell) {
        return Numerals.quote(cell) + ", which is not a number";
    }

    /** Adds a cell that can fill no variable. {@code what} continues the sentence "The cell is". */
    public void spoil(String what) {
        problem = problem == null ? place() + " is " + what : problem;
    }

    private String place() {
        return " in row " + (values.size() + 1) + (line > 0 ? " (line " + line + ")" : "");
    }

    public boolean isSpoilt() {
        return problem != null;
    }

    public Table.Column finish() {
        return new Table.Column(header, datum());
    }

    Datum datum() {
        if (problem != null) {
            return new Datum.Unusable(origin, problem);
        } else if (labels.isEmpty()) {
            return new Datum.Numbers(origin, values.toArray(), values.size());
        }
        List<String> distinct = List.copyOf(labels.keySet());
        return new Datum.Text(
                origin,
                Arrays.stream(values.toArray())
                        .mapToObj(place -> distinct.get((int) place))
                        .toList(),
                firstLabel);
    }
}
