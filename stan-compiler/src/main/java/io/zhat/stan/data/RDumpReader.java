package io.zhat.stan.data;

import io.zhat.stan.source.Source;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.value.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what R's {@code dump} and rstan's {@code stan_rdump} write. Nothing in the file is run. */
final class RDumpReader {
    /** A few characters such as {@code 1:2000000000} could otherwise fill the memory. */
    static final int GENERATED_VALUES = 50_000_000;

    private static final Pattern WORD = Pattern.compile("[\\p{L}.][\\p{L}\\p{N}._]*+");
    private static final Set<String> ZEROS = Set.of("integer", "double", "numeric", "logical");
    private static final Set<String> SAME_NUMBERS = Set.of("c", "as.integer", "as.numeric", "as.double");

    private record Argument(String name, Datum value) {}

    private final Source source;
    private final String text;
    private final Matcher number;
    private final Matcher word;
    private int position;
    private int depth;
    private double generated;

    private RDumpReader(Source source) {
        this.source = source;
        text = source.text();
        number = Numerals.UNSIGNED.matcher(text);
        word = WORD.matcher(text);
    }

    static Map<String, Datum> read(Source source) {
        return new RDumpReader(source).assignments();
    }

    private Map<String, Datum> assignments() {
        Map<String, Datum> data = new LinkedHashMap<>();
        while (skipBlanks()) {
            if (accept(";")) {
                continue;
            }
            String name = name();
            if (name == null) {
                throw expected("the name of a variable");
            } else if (!accept("<-") && !accept("=")) {
                throw expected("<-");
            }
            data.merge(name, value(), DataSet::either);
        }
        return data;
    }

    private Datum value() {
        Datum first = operand();
        if (!accept(":")) {
            return first;
        }
        double from = single(first);
        double to = single(operand());
        double[] values = generate(Math.floor(Math.abs(to - from)) + 1);
        Arrays.setAll(values, i -> to < from ? from - i : from + i);
        return new Datum.Numbers(source.name(), values, values.length);
    }

    private Datum operand() {
        double sign = accept("-") ? -1 : 1;
        accept("+");
        String digits = match(number);
        if (digits != null) {
            position += text.startsWith("L", position) ? 1 : 0;
            return scalar(sign * Double.parseDouble(digits));
        }
        int start = position;
        String name = name();
        if (name == null) {
            throw expected("a number or c(...)");
        } else if (sign > 0 && accept("(")) {
            return call(name);
        }
        String written = text.substring(start, position).strip();
        return switch (written) {
            case "TRUE", "T" -> scalar(sign);
            case "FALSE", "F" -> scalar(0);
            case "NA", "NA_integer_", "NA_real_" -> unusable(" is missing (NA)");
            default ->
                Numerals.parse(written).stream()
                        .mapToObj(value -> scalar(sign * value))
                        .findFirst()
                        .orElseGet(() -> unusable(" is " + Numerals.quote(name) + ", which is not a number"));
        };
    }

    private Datum call(String function) {
        if (++depth > Limits.NESTING_DEPTH) {
            throw fault("this nests deeper than the limit of " + Limits.NESTING_DEPTH);
        }
        Datum result;
        if (SAME_NUMBERS.contains(function)) {
            result = joined();
        } else {
            List<Argument> arguments = new ArrayList<>();
            arguments(arguments::add);
            if (function.equals("structure") && !arguments.isEmpty()) {
                result = arguments.stream()
                        .filter(argument -> Set.of(".Dim", "dim").contains(argument.name()))
                        .findFirst()
                        .map(sizes -> shaped(arguments.get(0).value(), sizes.value()))
                        .orElse(arguments.get(0).value());
            } else if (ZEROS.contains(function) && arguments.size() <= 1) {
                double[] zeros = generate(
                        arguments.isEmpty() ? 0 : single(arguments.get(0).value()));
                result = new Datum.Numbers(source.name(), zeros, zeros.length);
            } else {
                result = unusable(" is made by " + Numerals.quote(function)
                        + ", but only numbers, c(...), a:b and structure(...) are read");
            }
        }
        depth--;
        return result;
    }

    private Datum joined() {
        Doubles values = new Doubles(source.name());
        List<Datum> faults = new ArrayList<>();
        arguments(argument -> {
            if (argument.value() instanceof Datum.Numbers numbers) {
                Arrays.stream(numbers.values).forEach(values::add);
            } else if (faults.isEmpty() && argument.value() instanceof Datum.Unusable fault) {
                faults.add(unusable("'s value number " + (values.size() + 1) + fault.problem()));
            }
        });
        return faults.isEmpty() ? new Datum.Numbers(source.name(), values.toArray(), values.size()) : faults.get(0);
    }

    private void arguments(Consumer<Argument> receiver) {
        if (accept(")")) {
            return;
        }
        do {
            int start = position;
            String name = name();
            if (name == null || !accept("=")) {
                name = "";
                position = start;
            }
            receiver.accept(new Argument(name, value()));
        } while (accept(","));
        if (!accept(")")) {
            throw expected("',' or ')'");
        }
    }

    /** R stores an array with its first index fastest. */
    private Datum shaped(Datum content, Datum sizes) {
        if (!(content instanceof Datum.Numbers numbers)) {
            return content;
        }
        double[] extents = sizes instanceof Datum.Numbers given ? given.values : new double[0];
        if (extents.length == 0
                || extents.length > Limits.NESTING_DEPTH
                || Arrays.stream(extents).anyMatch(extent -> extent < 0 || extent != (int) extent)) {
            return unusable(" has a .Dim that is not a list of sizes");
        }
        int[] shape = Arrays.stream(extents).mapToInt(extent -> (int) extent).toArray();
        if (Arrays.stream(extents).reduce(1, (a, b) -> a * b) != numbers.values.length) {
            return unusable(" has " + numbers.values.length + " values, which do not fill its .Dim of "
                    + Arrays.toString(shape));
        }
        double[] byRows = new double[numbers.values.length];
        Arrays.setAll(byRows, element -> {
            int stored = 0;
            for (int axis = shape.length - 1, rest = element; axis >= 0; rest /= shape[axis--]) {
                stored = stored * shape[axis] + rest % shape[axis];
            }
            return numbers.values[stored];
        });
        return new Datum.Numbers(source.name(), byRows, shape);
    }

    private double[] generate(double count) {
        generated += count;
        if (count < 0 || generated > GENERATED_VALUES) {
            throw fault(
                    count < 0
                            ? "a length cannot be negative"
                            : "the ranges of this file give more than the limit of " + GENERATED_VALUES + " values");
        }
        return new double[(int) count];
    }

    private double single(Datum datum) {
        if (datum instanceof Datum.Numbers numbers
                && numbers.values.length == 1
                && Double.isFinite(numbers.values[0])) {
            return numbers.values[0];
        }
        throw fault("a length or the end of a range must be one finite number");
    }

    /** Reads a word or a quoted text, if one comes next. */
    private @Nullable String name() {
        if (!skipBlanks() || "\"'`".indexOf(text.charAt(position)) < 0) {
            return match(word);
        }
        for (int end = position + 1; end < text.length(); end += text.charAt(end) == '\\' ? 2 : 1) {
            if (text.charAt(end) == text.charAt(position)) {
                String name = text.substring(position + 1, end);
                position = end + 1;
                return name;
            }
        }
        throw fault("this quote is never closed");
    }

    private @Nullable String match(Matcher matcher) {
        if (!skipBlanks() || !matcher.region(position, text.length()).lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher.group();
    }

    /** Reads the sign if it comes next, and otherwise stays in place. */
    private boolean accept(String sign) {
        int start = position;
        boolean found = skipBlanks() && text.startsWith(sign, position);
        position = found ? position + sign.length() : start;
        return found;
    }

    /** Passes blanks and comments, and returns whether anything follows. */
    private boolean skipBlanks() {
        for (boolean comment = false; position < text.length(); position++) {
            char next = text.charAt(position);
            comment = next == '#' || (comment && next != '\n');
            if (!comment && !Character.isWhitespace(next) && !Character.isSpaceChar(next)) {
                return true;
            }
        }
        return false;
    }

    private Datum scalar(double value) {
        return new Datum.Numbers(source.name(), new double[] {value});
    }

    private Datum unusable(String problem) {
        return new Datum.Unusable(source.name(), problem);
    }

    private SourceException expected(String what) {
        return fault("expected " + what + (skipBlanks() ? "" : ", but the file ends"));
    }

    private SourceException fault(String message) {
        return new SourceException(new Span(source, position, position), message);
    }
}
