package io.zhat.stan;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.rows.TallModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.data.Numerals;
import io.zhat.stan.shard.NotShardable;
import io.zhat.stan.source.Sources;
import io.zhat.surrogate.Surrogate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Compiles a program whole or as a sum over blocks of rows, whichever was asked for or suits its data. */
public final class ShardingChoice {
    /** A cell is held as a column and again within its variable. */
    private static final long BYTES_PER_CELL = 2 * Double.BYTES;

    /** The least that the trace of a whole model takes for a row: a few nodes, and their copies in the optimiser. */
    private static final long TRACE_BYTES_PER_ROW = 100;

    /**
     * A model, with what the user should hear of it.
     *
     * @param read the blocks, if they were read from long tables and never by this process
     */
    public record Compiled(Model model, List<Warning> warnings, Optional<Shards> read) {}

    private final Sources sources;
    private final TallData data;
    private final long seed;
    private final Sharding mode;

    private ShardingChoice(Sources sources, TallData data, long seed, Sharding mode) {
        this.sources = sources;
        this.data = data;
        this.seed = seed;
        this.mode = mode;
    }

    /** Throws a {@link BadInputException} also for rows that must be sharded and cannot be. */
    public static Compiled compile(Sources sources, TallData data, long seed, Sharding mode) {
        ShardingChoice choice = new ShardingChoice(sources, data, seed, mode);
        if (mode == Sharding.NEVER) {
            return choice.whole(data.whole(), List.of());
        }
        Optional<RowLayout.Tables> tables = unread(sources, data);
        return tables.map(choice::fromTables).orElseGet(choice::fromMemory);
    }

    /**
     * What {@code check} says of a program and its data.
     *
     * @param rows their number, which for a long table is an estimate
     * @param obstacle the line that prevents the split, if one does
     * @param unread whether the rows are in long tables, so that none has been looked at
     */
    public record Finding(long rows, Optional<String> obstacle, boolean unread) {}

    /** Returns whether a program shards, unless its data have no rows. */
    public static Optional<Finding> examine(Sources sources, TallData data) {
        Optional<RowLayout.Tables> tables = unread(sources, data);
        DataSet all = tables.isPresent() ? DataSet.EMPTY : data.whole();
        long rows = tables.map(RowLayout.Tables::rows).orElseGet(() -> (long) RowLayout.longestAxis(sources, all));
        if (rows == 0) {
            return Optional.empty();
        }
        try {
            tables.map(unread -> unread.layout(0, rows))
                    .orElseGet(() -> RowLayout.of(sources, all, 0))
                    .rehearse();
            return Optional.of(new Finding(rows, Optional.empty(), tables.isPresent()));
        } catch (BadInputException obstacle) {
            // Data that are in memory have their faults reported when the whole model is compiled.
            if (tables.isPresent() && !(obstacle instanceof NotShardable)) {
                throw obstacle;
            }
            return Optional.of(new Finding(rows, Optional.ofNullable(obstacle.getMessage()), tables.isPresent()));
        }
    }

    /** Returns the long tables of a program, unless one process must read them, as it must to number labels. */
    private static Optional<RowLayout.Tables> unread(Sources sources, TallData data) {
        List<LongTable> all = data.longTables();
        Optional<RowLayout.Tables> tables = all.isEmpty() ? Optional.empty() : RowLayout.Tables.of(sources, data);
        for (LongTable.Cell cell : tables.map(RowLayout.Tables::cells).orElse(List.of())) {
            LongTable table = all.get(cell.table());
            if (table.textColumns().contains(cell.column())) {
                long bytes = loading(tables.orElseThrow(), data);
                if (fits(bytes)) {
                    return Optional.empty();
                }
                throw new BadInputException("in " + table.origin() + ", the column "
                        + Numerals.quote(table.headers().get(cell.column()))
                        + " holds text. To number its labels one process reads all the rows, which needs "
                        + needs(bytes, tables.orElseThrow()) + ". Write the column as numbers from 1.");
            }
        }
        return tables;
    }

    private static long loading(RowLayout.Tables tables, TallData data) {
        return data.longTables().stream().mapToLong(LongTable::bytesToLoad).sum()
                + tables.rows() * tables.cells().size() * BYTES_PER_CELL;
    }

    private Compiled fromTables(RowLayout.Tables tables) {
        long loading = loading(tables, data);
        long compiling = loading + tables.rows() * TRACE_BYTES_PER_ROW;
        RowLayout layout;
        try {
            layout = tables.layout(seed, tables.rows());
            if (!isWorthIt(layout) && fits(compiling)) {
                return whole(data.whole(), List.of());
            }
        } catch (NotShardable obstacle) {
            if (mode == Sharding.AUTO && !fits(compiling)) {
                throw new BadInputException(obstacle.getMessage() + "\nAs a whole the model needs "
                        + needs(compiling, tables) + ". Rewrite that line, or give the driver and each executor more.");
            }
            return despite(obstacle, data::whole);
        }
        Optional<Shards> shards = data.read(tables.cells());
        if (shards.isPresent()) {
            return sharded(tables.counted(seed, shards.get().rows()), shards.get(), shards);
        } else if (!fits(loading)) {
            throw new BadInputException("without Spark one process reads all the rows, which needs "
                    + needs(loading, tables) + ". Use a Spark master, such as local[*], which keeps them on disk.");
        }
        return fromMemory();
    }

    private Compiled fromMemory() {
        DataSet all = data.whole();
        if (mode == Sharding.AUTO && !(data.mayBeTall() && RowLayout.longestAxis(sources, all) >= LongTable.ROWS)) {
            return whole(all, List.of());
        }
        RowLayout layout;
        try {
            layout = RowLayout.of(sources, all, seed);
            if (!isWorthIt(layout)) {
                return whole(all, List.of());
            }
        } catch (NotShardable obstacle) {
            return despite(obstacle, () -> all);
        }
        return sharded(layout, data.keep(layout.blocks(RowBlock.ROWS)), Optional.empty());
    }

    /**
     * The error of a normal likelihood in m features has a variance of about m^2 / N. Where that rules a surrogate out,
     * each gradient would be a pass, and a whole model's is quicker.
     */
    private boolean isWorthIt(RowLayout layout) {
        int features = layout.rehearse();
        return mode == Sharding.ALWAYS || features <= Math.min(Surrogate.MOST_FEATURES, Math.sqrt(layout.rows()));
    }

    private Compiled despite(NotShardable obstacle, Supplier<DataSet> all) {
        if (mode == Sharding.ALWAYS) {
            throw obstacle;
        }
        String message = "Each core holds all the rows: " + obstacle.getMessage();
        return whole(all.get(), List.of(new Warning("not_sharded", message, false)));
    }

    private Compiled whole(DataSet all, List<Warning> notes) {
        StanModel model = StanModel.of(sources, all, seed);
        return new Compiled(
                model, Stream.concat(model.warnings().stream(), notes.stream()).toList(), Optional.empty());
    }

    private static Compiled sharded(RowLayout layout, Shards shards, Optional<Shards> read) {
        ShardedStanModel model = ShardedStanModel.of(layout, shards);
        return new Compiled(
                new TallModel(model, shards),
                Stream.concat(model.rest().warnings().stream(), layout.notes().stream())
                        .distinct()
                        .toList(),
                read);
    }

    private static boolean fits(long bytes) {
        return bytes <= Runtime.getRuntime().maxMemory();
    }

    private static String needs(long bytes, RowLayout.Tables tables) {
        return String.format(
                Locale.ROOT,
                "at least %.1f GB of memory for its %.1f million rows, and Java has %.1f GB",
                bytes / 1e9,
                tables.rows() / 1e6,
                Runtime.getRuntime().maxMemory() / 1e9);
    }
}
