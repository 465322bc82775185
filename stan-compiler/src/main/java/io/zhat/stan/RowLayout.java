package io.zhat.stan;

import io.zhat.model.BadInputException;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.rows.Block;
import io.zhat.stan.shard.RowProgram;
import io.zhat.stan.source.Sources;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
     * Takes as the rows the longest first axis of the data.
     *
     * @throws NotShardable with the line that prevents the split
     * @throws BadInputException for a fault in the program or the data, or if they have no rows
     */
    public static RowLayout of(Sources sources, DataSet data, long seed) {
        return Compilation.once(() -> {
                    Program program = FrontEnd.check(sources);
                    DataSet bound = data.boundTo(program);
                    Statement.Declare count = counts(program)
                            .filter(candidate -> valueOf(candidate, bound) > 0)
                            .max(Comparator.comparingInt(candidate -> valueOf(candidate, bound)))
                            .orElseThrow(() -> new BadInputException(
                                    "the rows cannot be split, because no data have a size such as N in vector[N]"));
                    return new RowLayout(sources, bound, seed, count.symbol().name(), valueOf(count, bound));
                })
                .get();
    }

    public int rows() {
        return rows;
    }

    /** Returns the number of cells in a row. */
    public int width() {
        return columns.stream().mapToInt(RowProgram.Column::cells).sum();
    }

    /** Returns the rows of the data that this was made with. */
    public List<Block> blocks(String source, int rowsPerBlock) {
        List<Value> values = new ArrayList<>();
        for (RowProgram.Column column : columns) {
            int[] shape = Stream.concat(Stream.of(rows), column.itemShape().stream())
                    .mapToInt(size -> size)
                    .toArray();
            values.add(data.read(column.declaration(), unused -> shape));
        }
        List<Block> blocks = new ArrayList<>();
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
            blocks.add(new Block(new Block.Origin(source, 0, first), size, cells));
        }
        return blocks;
    }

    RowProgram program() {
        return program;
    }

    /** Returns the integers of the data block that size the first axis of other data. */
    private static Stream<Statement.Declare> counts(Program program) {
        return program.data().stream()
                .filter(count -> program.data().stream()
                        .anyMatch(other -> !other.sizes().isEmpty()
                                && other.sizes().get(0) instanceof Expression.Read size
                                && size.symbol().equals(count.symbol())));
    }

    private static int valueOf(Statement.Declare count, DataSet bound) {
        return bound.read(count, unused -> new int[0]).real().intValue();
    }
}
