package io.zhat.stan.data;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table as pandas or R's jsonlite writes it in JSON: by records, by lines, by columns, by index, or split. */
final class JsonTable {
    /** How a table may begin. Any other text is CmdStan's JSON, which may be too large to be held as a tree. */
    private static final Pattern START = Pattern.compile(
            "(?:\\s|//.*+)*+(?:\\[|\\{\\s*+\"(?:(?:columns|index|data)\"|[^\"]*+\"\\s*+:\\s*+\\{)|\\{[^\\n]*}\\h*+\\n\\s*+\\{)");

    private static final Pattern ROW_NUMBER = Pattern.compile("\\d{1,9}");

    /** What a cell may hold besides text and numbers. */
    private enum Other {
        NULL,
        REPEATED
    }

    private final String origin;

    private JsonTable(String origin) {
        this.origin = origin;
    }

    /** Returns the table, if the text has the form of one. */
    static Optional<Table> read(Source file) {
        if (!START.matcher(file.text()).lookingAt()) {
            return Optional.empty();
        }
        List<Object> values = JsonReader.parse(file, (parser, source) -> {
            List<Object> read = new ArrayList<>();
            while (parser.nextToken() != null) {
                read.add(tree(parser));
            }
            return read;
        });
        JsonTable reader = new JsonTable(file.name());
        Object whole = values.size() == 1 ? values.get(0) : values;
        return whole instanceof Map<?, ?> object ? reader.ofObject(object) : reader.ofRecords(whole);
    }

    private static Object tree(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(tree(parser));
            }
            return items;
        } else if (token == JsonToken.START_OBJECT) {
            Map<String, Object> fields = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                fields.merge(name, tree(parser), (first, second) -> first.equals(second) ? first : Other.REPEATED);
            }
            return fields;
        }
        return token == JsonToken.VALUE_NULL
                ? Other.NULL
                : token.isNumeric() ? parser.getDoubleValue() : parser.getText();
    }

    private Optional<Table> ofObject(Map<?, ?> object) {
        if (object.get("data") instanceof List<?> rows) {
            // "data" is a reserved word of Stan, so it names no variable.
            return object.get("columns") instanceof List<?> headers ? ofSplit(headers, rows) : ofRecords(rows);
        } else if (object.isEmpty() || !object.values().stream().allMatch(Map.class::isInstance)) {
            return Optional.empty();
        } else if (areRowNumbers(object.keySet())) {
            return inOrder(object.keySet())
                    .map(rows -> ofRecords(rows.stream().map(object::get).toList()))
                    .orElseGet(() -> Optional.of(disordered(keysOf(object.values()))));
        }
        return Optional.of(inOrder(keysOf(object.values()))
                .map(rows -> table(
                        object.keySet(),
                        header -> rows.stream().map(((Map<?, ?>) Objects.requireNonNull(object.get(header)))::get)))
                .orElseGet(() -> disordered(object.keySet())));
    }

    private Optional<Table> ofRecords(Object value) {
        return value instanceof List<?> rows && !rows.isEmpty() && rows.stream().allMatch(Map.class::isInstance)
                ? Optional.of(table(keysOf(rows), header -> rows.stream().map(row -> ((Map<?, ?>) row).get(header))))
                : Optional.empty();
    }

    private Optional<Table> ofSplit(List<?> headers, List<?> rows) {
        List<Object> records = new ArrayList<>();
        for (Object row : rows) {
            if (!(row instanceof List<?> cells) || cells.size() != headers.size()) {
                throw new BadInputException("in " + origin + ", row " + (records.size() + 1)
                        + " of \"data\" is not a list with a cell for each of the " + headers.size() + " columns");
            }
            Map<Object, Object> record = new LinkedHashMap<>();
            for (int i = 0; i < cells.size(); i++) {
                record.merge(headers.get(i), cells.get(i), (first, second) -> Other.REPEATED);
            }
            records.add(record);
        }
        return ofRecords(records);
    }

    private static Set<Object> keysOf(Collection<?> objects) {
        Set<Object> keys = new LinkedHashSet<>();
        objects.forEach(object -> keys.addAll(((Map<?, ?>) object).keySet()));
        return keys;
    }

    private static boolean areRowNumbers(Set<?> keys) {
        return keys.stream().allMatch(key -> ROW_NUMBER.matcher(key.toString()).matches());
    }

    /**
     * Returns the rows in the file's order, or by number if a tool has sorted their numbers as text, which puts 10 before 2.
     * Numbers in any other order give nothing: the table may have been sorted, or only its keys shuffled.
     */
    private static Optional<List<String>> inOrder(Set<?> keys) {
        List<String> names = keys.stream().map(Object::toString).toList();
        if (!areRowNumbers(keys)) {
            return Optional.of(names);
        }
        return Optional.of(names.stream()
                        .sorted(Comparator.comparingInt(Integer::parseInt))
                        .toList())
                .filter(byNumber -> names.equals(byNumber)
                        || names.equals(names.stream().sorted().toList()));
    }

    private Table disordered(Set<?> headers) {
        Datum unclear = new Datum.Unusable(
                origin,
                " has rows that are not in the order of their numbers; write the table with orient=\"records\"");
        return new Table(
                origin,
                headers.stream()
                        .map(header -> new Table.Column(header.toString(), unclear))
                        .toList());
    }

    private Table table(Set<?> headers, Function<Object, Stream<?>> cells) {
        List<Table.Column> columns = new ArrayList<>();
        for (Object header : headers) {
            ColumnBuilder column = new ColumnBuilder(origin, header.toString());
            cells.apply(header).takeWhile(cell -> !column.isSpoilt()).forEach(cell -> add(cell, column));
            columns.add(column.finish());
        }
        return new Table(origin, columns);
    }

    private static void add(@Nullable Object cell, ColumnBuilder column) {
        if (cell instanceof Double number) {
            column.add(number);
        } else if (cell instanceof String text) {
            column.addText(text);
        } else if (cell == null || cell == Other.NULL) {
            column.addText(null);
        } else {
            column.spoil(cell == Other.REPEATED ? "given twice" : "a list or an object, not a number");
        }
    }
}
