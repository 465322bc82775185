package io.zhat.stan.data;

import io.zhat.stan.tree.Statement;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A table with so many rows that it is not read before the program has been seen. A stand-in takes its place while
 * variables are matched to columns.
 *
 * @param textColumns those that hold words, as far as its type or its first rows show
 * @param rows at least {@link #ROWS}, and otherwise an estimate
 * @param bytesToLoad the memory that its files take while they are read whole
 */
public record LongTable(String origin, List<String> headers, Set<Integer> textColumns, long rows, long bytesToLoad) {
    /** From here on a whole model takes seconds to compile and hundreds of megabytes, and is slower than its shards. */
    public static final int ROWS = 500_000;

    /** More than any table has, so that one integer holds the numbers of a table and of its column. */
    private static final int COLUMNS = 1 << 17;

    /** A column of one of several tables. Both count from 0. */
    public record Cell(int table, int column) implements Serializable {}

    /** Returns a table whose cells say where they are. It has two rows, since one row could pass for scalars. */
    public Table standIn(int number) {
        return new Table(
                origin,
                IntStream.range(0, headers.size())
                        .mapToObj(column -> {
                            double code = (double) number * COLUMNS + column;
                            return Table.Column.of(origin, headers.get(column), new double[] {code, code});
                        })
                        .toList());
    }

    /** Returns the columns that fill a variable of a bound data set, if it has them from stand-ins. */
    public static Optional<List<Cell>> cellsOf(Statement.Declare declaration, DataSet bound, List<LongTable> tables) {
        if (bound.datumOf(declaration) instanceof Datum.Numbers numbers
                && numbers.shape.length > 0
                && tables.stream().anyMatch(table -> table.origin.equals(numbers.origin()))) {
            return Optional.of(Arrays.stream(numbers.values, 0, numbers.values.length / 2)
                    .mapToObj(code -> new Cell((int) code / COLUMNS, (int) code % COLUMNS))
                    .toList());
        }
        return Optional.empty();
    }

    /** Returns the value of a size, unless it is missing or was only inferred from a stand-in. */
    public static OptionalDouble givenSize(Statement.Declare size, DataSet bound, List<LongTable> tables) {
        return bound.datumOf(size) instanceof Datum.Numbers numbers
                        && numbers.values.length == 1
                        && tables.stream().noneMatch(table -> table.origin.equals(numbers.origin()))
                ? OptionalDouble.of(numbers.values[0])
                : OptionalDouble.empty();
    }
}
