package io.zhat.cli;

import java.math.BigDecimal;
import picocli.CommandLine.TypeConversionException;

/** Reads whole numbers as people write large ones, such as 1e9 and 10_000. */
final class CountConverter {
    private CountConverter() {}

    static int toInt(String text) {
        return (int) parse(text, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    static long toLong(String text) {
        return parse(text, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private static long parse(String text, long least, long most) {
        BigDecimal value;
        try {
            value = new BigDecimal(text.replace("_", ""));
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a whole number");
        }
        if (value.compareTo(BigDecimal.valueOf(least)) < 0 || value.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw new TypeConversionException("'" + text + "' is beyond the limit of " + most);
        }
        if (value.stripTrailingZeros().scale() > 0) {
            throw new TypeConversionException("'" + text + "' is not a whole number");
        }
        return value.longValue();
    }
}
