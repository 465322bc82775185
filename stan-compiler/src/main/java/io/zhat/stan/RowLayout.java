package io.zhat.stan;

import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.rows.RowBlock;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.Labels;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.graph.Real;
import io.zhat.stan.shard.NotShardable;
import io.zhat.stan.shard.RowProgram;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Sources;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** A program that is a sum over rows as far as its text shows, and the data variables whose items make up a row. */
public final class RowLayout {
    private final RowProgram program;
    private final DataSet data;
    private final List<RowProgram.Column> columns;
    private final int rows;

    private RowLayout(Sources sources, DataSet bound, long seed, String count, int rows) {
        program = new RowProgram(sources, bound, seed, count, rows, List.of()).withoutColumns();
        columns = program.columns();
        data = bound;
        this.rows = rows;
    }

    /**
     * The variables that long tables fill, which are all those with the same first size.
     *
     * @param bound the data, with stand-ins
     * @param count the declaration of that size
     * @param given its value, if the data give one
     * @param cells the columns of the tables, in the order of a row's cells
     * @param rows an estimate
     */
    public record Tables(
            Sources sources,
            DataSet bound,
            Statement.Declare count,
            OptionalDouble given,
            List<LongTable.Cell> cells,
            long rows) {
        /** Returns nothing if no variable has a long table's columns, or if another source has rows of them too. */
        public static Optional<Tables> of(Sources sources, TallData data) {
            Program program = FrontEnd.check(sources);
            DataSet bound = data.withStandIns().boundTo(program);
            List<LongTable> tables = data.longTables();
            List<Statement.Declare> filled = program.data().stream()
                    .filter(variable ->
                            LongTable.cellsOf(variable, bound, tables).isPresent())
                    .toList();
            List<LongTable.Cell> cells = filled.stream()
                    .flatMap(variable -> LongTable.cellsOf(variable, bound, tables).orElseThrow().stream())
                    .toList();
            return counts(program)
                    .filter(count -> sizedBy(count, program).toList().equals(filled))
                    .findFirst()
                    .map(count -> new Tables(
                            sources,
                            bound,
                            count,
                            LongTable.givenSize(count, bound, tables),
                            cells,
                            tables.get(cells.get(0).table()).rows()));
        }

        /** Returns the layout for an estimated number of rows, unless the data give the number. */
        public RowLayout layout(long seed, long estimate) {
            return of(seed, (long) given.orElse((double) Math.min(estimate, Integer.MAX_VALUE)));
        }

        /** Returns the layout once the rows have been counted. */
        RowLayout counted(long seed, long found) {
            String name = count.symbol().name();
            if (found > Integer.MAX_VALUE || given.orElse((double) found) != (double) found) {
                throw new SourceException(
                        count.span(),
                        "the table has " + found + " rows, but " + name
                                + (given.isPresent() ? " is given as " + Real.of(given.getAsDouble()) : " is an int"));
            }
            return of(seed, found);
        }

        private RowLayout of(long seed, long size) {
            String name = count.symbol().name();
            DataSet sized = bound.plus(DataSet.of(name, new double[] {(double) size}));
            RowLayout layout = Compilation.once(() ->
                            new RowLayout(sources, sized.boundTo(FrontEnd.check(sources)), seed, name, (int) size))
                    .get();
            if (layout.width() != cells.size()) {
                throw new SourceException(
                        count.span(),
                        "the data of " + name + " rows are declared with " + layout.width() + " columns in all, but "
                                + cells.size() + " are given");
            }
            return layout;
        }
    }

    /**
     * Takes as the rows the longest first axis of the data.
     *
     * @throws NotShardable with the line that prevents the split
     * @throws BadInputException for a fault in the program or the data, or if they have no rows
     */
    public static RowLayout of(Sources sources, DataSet data, long seed) {
        return Compilation.once(() -> {
                    Program program = FrontEnd.check(sources);
                    DataSet bound = data.boundTo(program);
                    Statement.Declare count = longest(program, bound)
                            .orElseThrow(() -> new BadInputException(
                                    "the rows cannot be split, because no data have a size such as N in vector[N]"));
                    return new RowLayout(sources, bound, seed, count.symbol().name(), valueOf(count, bound));
                })
                .get();
    }

    /** Returns the number of rows that {@link #of} would find, or 0. */
    public static int longestAxis(Sources sources, DataSet data) {
        Program program = FrontEnd.check(sources);
        DataSet bound = data.boundTo(program);
        try {
            return longest(program, bound).map(count -> valueOf(count, bound)).orElse(0);
        } catch (BadInputException badSize) {
            return 0; // the whole model names the first fault of its data, which may be another
        }
    }

    /**
     * Traces the term before any row is read, with 1 for each total, and returns the number of its features. That is 0
     * if such totals make no sense to the program.
     *
     * @throws NotShardable for what only the trace shows, such as a value that one row leaves to the next
     */
    public int rehearse() {
        try {
            return Compilation.once(() -> {
                        RowProgram guessed = program;
                        while (guessed.nextTotal().isPresent()) {
                            guessed = guessed.withTotal(1);
                        }
                        return guessed.term().density().features();
                    })
                    .get();
        } catch (BadInputException fault) {
            if (fault instanceof NotShardable) {
                throw fault;
            }
            return 0;
        }
    }

    public int rows() {
        return rows;
    }

    /** Returns the number of cells in a row. */
    public int width() {
        return columns.stream().mapToInt(RowProgram.Column::cells).sum();
    }

    /** Returns the rows of the data that this was made with. */
    public List<RowBlock> blocks(int rowsPerBlock) {
        List<Value> values = new ArrayList<>();
        for (RowProgram.Column column : columns) {
            int[] shape = Stream.concat(Stream.of(rows), column.itemShape().stream())
                    .mapToInt(size -> size)
                    .toArray();
            values.add(data.read(column.declaration(), unused -> shape));
        }
        List<RowBlock> blocks = new ArrayList<>();
        double[][] cells = new double[width()][Math.min(rows, rowsPerBlock)];
        for (long first = 0; first < rows; first += rowsPerBlock) {
            int size = (int) Math.min(rowsPerBlock, rows - first);
            int next = 0;
            for (Value value : values) {
                int width = value.size() / rows;
                for (int cell = 0; cell < width; cell++, next++) {
                    for (int row = 0; row < size; row++) {
                        cells[next][row] =
                                value.get((int) (first + row) * width + cell).value();
                    }
                }
            }
            blocks.add(new RowBlock(first, size, cells));
        }
        return blocks;
    }

    Labels labels() {
        return Labels.of(FrontEnd.check(program.sources()), data);
    }

    /** Returns what the user should hear of how labels were numbered. */
    List<Warning> notes() {
        return Labels.notes(data);
    }

    RowProgram program() {
        return program;
    }

    private static Optional<Statement.Declare> longest(Program program, DataSet bound) {
        return counts(program)
                .filter(count -> valueOf(count, bound) > 0)
                .max(Comparator.comparingInt(count -> valueOf(count, bound)));
    }

    /** Returns the integers of the data block that size the first axis of other data. */
    private static Stream<Statement.Declare> counts(Program program) {
        return program.data().stream()
                .filter(count -> sizedBy(count, program).findAny().isPresent());
    }

    private static Stream<Statement.Declare> sizedBy(Statement.Declare count, Program program) {
        return program.data().stream()
                .filter(other -> !other.sizes().isEmpty()
                        && other.sizes().get(0) instanceof Expression.Read size
                        && size.symbol().equals(count.symbol()));
    }

    private static int valueOf(Statement.Declare count, DataSet bound) {
        return bound.read(count, unused -> new int[0]).real().intValue();
    }
}
