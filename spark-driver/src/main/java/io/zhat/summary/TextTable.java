package io.zhat.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table for a terminal: names to the left, and numbers aligned on their decimal points. */
public final class TextTable {
    private final List<String> header;
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(List<String> header) {
        this.header = header;
    }

    /** Adds a row. Control characters, which a name from a file may hold, do not reach the terminal. */
    public void add(List<String> cells) {
        rows.add(cells.stream()
                .map(cell ->
                        cell.codePoints().anyMatch(Character::isISOControl) ? cell.replaceAll("\\p{Cc}", "?") : cell)
                .toList());
    }

    public List<String> header() {
        return header;
    }

    public List<List<String>> rows() {
        return rows;
    }

    /** Returns a number rounded to so many decimals, which may be negative; with an exponent where that is shorter. */
    public static String number(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded = new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN);
        if (Math.abs(value) >= 1e9 || (decimals > 7 && Math.abs(value) < 1e-3)) {
            return rounded.signum() == 0
                    ? "0"
                    : rounded.round(new MathContext(15)).toString().replace('E', 'e');
        }
        return new BigDecimal(value)
                .setScale(Math.max(0, decimals), RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    /** Returns the decimals that show {@code digits} digits of a positive number. */
    public static int decimals(double scale, int digits) {
        return scale > 0 && Double.isFinite(scale) ? digits - 1 - (int) Math.floor(StrictMath.log10(scale)) : 0;
    }

    /** Returns the decimals that show two digits of an error. */
    public static int decimalsOfError(double se) {
        return se > 0 && Double.isFinite(se) ? Math.max(0, Math.min(8, decimals(se, 2))) : 3;
    }

    /** Returns the lines, each with its line break. */
    public String render() {
        List<StringBuilder> lines =
                Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
        for (int column = 0; column < header.size(); column++) {
            List<String> cells = cells(column);
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            for (int line = 0; line < lines.size(); line++) {
                String padding = " ".repeat(width - cells.get(line).length());
                lines.get(line).append(column == 0 ? cells.get(line) + padding : "  " + padding + cells.get(line));
            }
        }
        return lines.stream()
                .map(line -> line.toString().stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    private List<String> cells(int column) {
        int longest =
                rows.stream().mapToInt(row -> fraction(row.get(column))).max().orElse(0);
        List<String> cells = new ArrayList<>(List.of(header.get(column)));
        for (List<String> row : rows) {
            String cell = row.get(column);
            cells.add(column == 0 ? cell : cell + " ".repeat(longest - fraction(cell)));
        }
        return cells;
    }

    private static int fraction(String cell) {
        return cell.contains(".") ? cell.length() - cell.indexOf('.') : 0;
    }
}
