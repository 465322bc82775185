package io.zhat.stan.data;

import io.zhat.model.BadInputException;
import io.zhat.model.Spelling;
import io.zhat.stan.value.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Named columns, from a file of any format. Those of a workbook have the lengths of their sheets. */
public final class Table implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A column under its header. Headers may repeat; that matters only if the program uses one of them. */
    public static final class Column implements Serializable {
        private static final long serialVersionUID = 1L;

        final String header;
        final Datum datum;

        Column(String header, Datum datum) {
            this.header = header.replace('\u00a0', ' ').strip();
            this.datum = datum;
        }

        /** Returns a column of numbers, without copying them. */
        public static Column of(String origin, String header, double[] values) {
            return new Column(header, new Datum.Numbers(origin, values, values.length));
        }
    }

    final String origin;
    private final Column[] columns;

    /** Creates the table of the file or folder that messages call {@code origin}. */
    public Table(String origin, List<Column> columns) {
        this.origin = origin;
        this.columns = columns.toArray(Column[]::new);
    }

    /** Returns the rows of the parts one after another. */
    static Table concatenate(String origin, List<Table> parts) {
        List<String> headers = parts.isEmpty() ? List.of() : parts.get(0).headers();
        for (Table part : parts) {
            if (!part.headers().equals(headers)) {
                throw new BadInputException(part.origin + " has other columns than " + parts.get(0).origin
                        + "; each part of a folder needs the same header");
            }
        }
        return new Table(
                origin,
                IntStream.range(0, headers.size())
                        .mapToObj(i -> new Column(headers.get(i), joined(origin, parts, i)))
                        .toList());
    }

    private static Datum joined(String origin, List<Table> parts, int column) {
        ColumnBuilder all = new ColumnBuilder(origin, "");
        for (Table part : parts) {
            Datum datum = part.columns[column].datum;
            if (datum instanceof Datum.Numbers numbers) {
                Arrays.stream(numbers.values).forEach(all::add);
            } else if (datum instanceof Datum.Text text) {
                text.cells().forEach(all::addText);
            } else {
                return datum;
            }
        }
        return all.datum();
    }

    List<Column> columns() {
        return List.of(columns);
    }

    List<String> headers() {
        return Arrays.stream(columns).map(column -> column.header).toList();
    }

    /** Returns the column of this name, or else of this name in another case, unless that header is one of {@code taken}. */
    Optional<Datum> find(String name, Set<String> taken) {
        Predicate<String> matches = headers().contains(name)
                ? name::equals
                : header -> header.equalsIgnoreCase(name) && !taken.contains(header);
        return Arrays.stream(columns)
                .filter(column -> matches.test(column.header))
                .map(column -> column.datum)
                .reduce((first, second) -> new Datum.Unusable(origin, ambiguity(matches)));
    }

    private String ambiguity(Predicate<String> matches) {
        List<Column> found = Arrays.stream(columns)
                .filter(column -> matches.test(column.header))
                .toList();
        List<String> sheets =
                found.stream().map(column -> column.datum.origin()).distinct().toList();
        return sheets.size() > 1
                ? " is in several sheets; choose one, as in --data " + sheets.get(0)
                : " could be any of the columns "
                        + found.stream()
                                .map(column -> Numerals.quote(column.header))
                                .collect(Collectors.joining(", "))
                        + "; rename all but one";
    }

    /** Returns the named columns side by side, or a single column of labels as it is. */
    Datum matrix(List<String> names) {
        List<double[]> chosen = new ArrayList<>();
        for (String name : names) {
            Datum datum = find(name, Set.of())
                    .orElseThrow(() -> new BadInputException(
                            origin + " has no column " + Numerals.quote(name) + Spelling.suggest(name, headers())));
            if (datum instanceof Datum.Text text) {
                if (names.size() == 1) {
                    return text;
                }
                datum = text.asUnusable();
            }
            if (datum instanceof Datum.Unusable unusable) {
                return new Datum.Unusable(unusable.origin(), "'s column " + name + unusable.problem());
            }
            chosen.add(((Datum.Numbers) datum).values);
        }
        int rows = chosen.get(0).length;
        if (chosen.stream().anyMatch(column -> column.length != rows)) {
            return new Datum.Unusable(origin, "'s columns are from sheets of different lengths");
        } else if ((long) rows * chosen.size() > Limits.CONTAINER_ELEMENTS) {
            return new Datum.Unusable(origin, " has more than the limit of " + Limits.CONTAINER_ELEMENTS + " values");
        }
        double[] values = new double[rows * chosen.size()];
        Arrays.setAll(values, i -> chosen.get(i % chosen.size())[i / chosen.size()]);
        return new Datum.Numbers(origin, values, rows, chosen.size());
    }
}
