package io.zhat.stan.data;

import java.util.Collection;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Numbers as data files spell them. */
public final class Numerals {
    static final Pattern UNSIGNED = Pattern.compile("(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");

    private static final Pattern DECIMAL = Pattern.compile("[+-]?" + UNSIGNED.pattern());

    /** About two lines of a terminal. */
    static final int SHOWN = 12;

    private Numerals() {}

    /** Reads a decimal, an infinity or NaN. Unlike Java's own parser it takes no {@code 1d}, {@code 2f} or hexadecimal. */
    public static OptionalDouble parse(String text) {
        if (DECIMAL.matcher(text).matches()) {
            return OptionalDouble.of(Double.parseDouble(text));
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
            case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
            case "nan" -> OptionalDouble.of(Double.NaN);
            default -> OptionalDouble.empty();
        };
    }

    /** Returns a user's text for a message: short, in quotes, and with nothing that a terminal would obey. */
    public static String quote(String text) {
        return '"' + (text.length() > 40 ? text.substring(0, 40) + "..." : text).replaceAll("\\p{Cc}", " ") + '"';
    }

    /** Returns the first few of a user's texts for a message. */
    static String quoteSome(Collection<String> texts) {
        return texts.stream().limit(SHOWN).map(Numerals::quote).collect(Collectors.joining(", "))
                + (texts.size() > SHOWN ? ", ..." : "");
    }
}
