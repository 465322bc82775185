package io.zhat.stan.data;

import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways to write a number: {@code 1,234.5} and {@code 1.234,5}. */
enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char mark;
    private final String grouping;
    private final Pattern form;

    DecimalMark(char mark, char other) {
        this.mark = mark;
        grouping = other + " '\u2019";
        String whole = "(?:[1-9]\\d{0,2}(?:[" + grouping + "]\\d{3})++|\\d++)";
        form = Pattern.compile(
                "[+\\-\u2212]?(?:" + whole + "(?:[" + mark + "]\\d*+)?|[" + mark + "]\\d++)(?:[eE][+-]?\\d++)?");
    }

    static boolean isNumber(String cell) {
        return POINT.fits(cell) || COMMA.fits(cell);
    }

    /** Returns whether the two ways give two numbers, as for {@code 1,234}. */
    static boolean isAmbiguous(String cell) {
        return hasMark(cell) && POINT.fits(cell) && COMMA.fits(cell);
    }

    /** Returns the one way in which the cell is a number, if it tells. */
    static @Nullable DecimalMark shownBy(String cell) {
        if (!hasMark(cell)) {
            return null;
        }
        boolean point = POINT.fits(cell);
        return point == COMMA.fits(cell) ? null : point ? POINT : COMMA;
    }

    OptionalDouble parse(String cell) {
        if (!fits(cell)) {
            return OptionalDouble.empty();
        }
        StringBuilder plain = new StringBuilder(cell.length());
        for (int i = 0; i < cell.length(); i++) {
            char next = cell.charAt(i);
            if (grouping.indexOf(next) < 0) {
                plain.append(next == mark ? '.' : next == '\u2212' ? '-' : next);
            }
        }
        return OptionalDouble.of(Double.parseDouble(plain.toString()));
    }

    private boolean fits(String cell) {
        return form.matcher(cell).matches();
    }

    private static boolean hasMark(String cell) {
        return cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0;
    }
}
