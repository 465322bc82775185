package io.zhat.stan.data;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the numbers of one variable of a JSON file, or of one field in all the tuples of a variable. */
final class JsonVariable {
    /** What the whole variable shares: the place that is being read, and the first fault. */
    private static final class Progress {
        /** Indexes as they are, and the numbers of fields negated. */
        final List<Integer> path = new ArrayList<>();

        @Nullable
        String problem;

        void complain(String what) {
            if (problem == null) {
                problem = path.stream()
                                .map(step -> step < 0 ? "." + -step : "[" + step + "]")
                                .collect(Collectors.joining())
                                .replace("][", ",")
                        + " " + what;
            }
        }
    }

    private static final Pattern FIELD = Pattern.compile("[1-9]\\d{0,8}");

    private final JsonParser parser;
    private final String origin;
    private final Progress progress;
    private final Doubles values;
    private final List<Integer> shape = new ArrayList<>();
    private final Map<Integer, JsonVariable> fields = new TreeMap<>();
    private final ColumnBuilder strings;
    private int stringCount;
    private int rank = -1;

    private JsonVariable(JsonParser parser, String origin, Progress progress) {
        this.parser = parser;
        this.origin = origin;
        this.progress = progress;
        values = new Doubles(origin);
        strings = new ColumnBuilder(origin, "");
    }

    /** Reads the value at which the parser stands. */
    static Datum read(JsonParser parser, String origin) throws IOException {
        Progress progress = new Progress();
        JsonVariable variable = new JsonVariable(parser, origin, progress);
        variable.item(0);
        if (progress.problem != null
                && variable.shape.size() <= 1
                && variable.stringCount == (variable.shape.isEmpty() ? 1 : variable.shape.get(0))
                && variable.strings.datum() instanceof Datum.Text labels) {
            return new Datum.Text(origin, labels.cells(), progress.problem);
        }
        return progress.problem != null ? new Datum.Unusable(origin, progress.problem) : variable.datum(List.of());
    }

    private Datum datum(List<Integer> outer) {
        List<Integer> axes = Stream.concat(outer.stream(), shape.stream()).toList();
        return fields.isEmpty()
                ? new Datum.Numbers(
                        origin,
                        values.toArray(),
                        axes.stream().mapToInt(Integer::intValue).toArray())
                : new Datum.Tuples(
                        origin,
                        axes,
                        fields.values().stream().map(field -> field.datum(axes)).toList());
    }

    private void item(int depth) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_ARRAY) {
            list(depth);
            return;
        }
        rank = rank < 0 ? depth : rank;
        if (rank != depth || shape.size() > rank) {
            progress.complain("is not nested as deeply as the items before it");
        } else if (token == JsonToken.START_OBJECT && values.size() == 0) {
            tuple();
        } else if (!fields.isEmpty()) {
            progress.complain("is not a tuple, as the items before it are");
        } else if (token.isNumeric()) {
            values.add(parser.getDoubleValue());
        } else if (token.isBoolean()) {
            values.add(token == JsonToken.VALUE_TRUE ? 1 : 0);
        } else if (token == JsonToken.VALUE_STRING) {
            String text = parser.getText();
            strings.addText(text);
            stringCount++;
            Numerals.parse(text.strip())
                    .ifPresentOrElse(
                            values::add,
                            () -> progress.complain("is " + Numerals.quote(text) + ", which is not a number"));
        } else {
            progress.complain(token == JsonToken.VALUE_NULL ? "is missing (null)" : "is an object, not a number");
        }
        parser.skipChildren();
    }

    private void list(int axis) throws IOException {
        if (rank >= 0 && axis >= rank) {
            progress.complain("is nested more deeply than the items before it");
        }
        if (axis == shape.size()) {
            shape.add(-1);
        }
        int last = progress.path.size();
        progress.path.add(0);
        int count = 0;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            progress.path.set(last, ++count);
            item(axis + 1);
        }
        progress.path.remove(last);
        if (shape.get(axis) < 0) {
            shape.set(axis, count);
        } else if (shape.get(axis) != count) {
            progress.complain("has " + count + " items, but those before it have " + shape.get(axis));
        }
    }

    private void tuple() throws IOException {
        int expected = fields.size();
        List<Integer> numbers = new ArrayList<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            int number = FIELD.matcher(parser.currentName()).matches() ? Integer.parseInt(parser.currentName()) : 0;
            numbers.add(number);
            parser.nextToken();
            if (number == 0) {
                parser.skipChildren();
                continue;
            }
            progress.path.add(-number);
            fields.computeIfAbsent(number, unused -> new JsonVariable(parser, origin, progress))
                    .item(0);
            progress.path.remove(progress.path.size() - 1);
        }
        Collections.sort(numbers);
        if (numbers.isEmpty() || IntStream.range(0, numbers.size()).anyMatch(i -> numbers.get(i) != i + 1)) {
            progress.complain("is an object, not a number; the keys of a tuple are \"1\", \"2\" and so on");
        } else if (expected > 0 && numbers.size() != expected) {
            progress.complain("has " + numbers.size() + " fields, but the tuples before it have " + expected);
        }
    }
}
