package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.model.BadInputException;
import io.zhat.rows.LocalShards;
import io.zhat.rows.Lockstep;
import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.stan.data.LongTable;
import io.zhat.task.Merge;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Blocks that executors keep, on disk where memory is short. A table is read once, in whatever parts Spark chooses, and
 * a shuffle then cuts it at multiples of {@link RowBlock#ROWS}. Spark makes a lost block again from that shuffle, or from
 * the table.
 */
public final class SparkShards implements Shards {
    /** Every pass waits for its last task, so each core gets several. */
    private static final int PARTITIONS_PER_CORE = 8;

    /** A partition that does not fit in memory goes to disk as a whole, so it has no more blocks than this. */
    private static final int MOST_BLOCKS = 16;

    /** In local mode, cells that fill no more than this share of the heap as doubles are evaluated without Spark's jobs. */
    private static final double LOCAL_SHARE = 0.125;

    /** Some columns of some rows of one block: those that one table gives. */
    @DefaultSerializer(JavaSerializer.class)
    private record Fragment(int table, RowBlock rows) implements Serializable {}

    /** A caller's session may use Kryo, which knows neither records nor lambdas. */
    @DefaultSerializer(JavaSerializer.class)
    private record Held<T extends Serializable>(T value) implements Serializable {}

    private final SparkRunner spark;
    private final JavaRDD<Held<RowBlock>> blocks;
    private final long rows;
    private final LongFunction<String> places;

    /** {@code cells} name the tables of the fragments, and columns within those. */
    private SparkShards(
            SparkRunner spark,
            JavaRDD<Fragment> fragments,
            List<LongTable.Cell> cells,
            long rows,
            LongFunction<String> places) {
        this.spark = spark;
        this.rows = rows;
        this.places = places;
        int count = Math.toIntExact((rows + RowBlock.ROWS - 1) / RowBlock.ROWS);
        // A power of two, so that a partition's results are a subtree of all.
        int each = Math.min(MOST_BLOCKS, Merge.blockSize(count, 2 * PARTITIONS_PER_CORE * spark.cores()));
        blocks = fragments
                .mapToPair(fragment -> new Tuple2<>((int) (fragment.rows.first() / RowBlock.ROWS), fragment))
                .repartitionAndSortWithinPartitions(new Neighbours(each, (count + each - 1) / each))
                .values()
                .mapPartitions(sorted -> new Assembler(sorted, cells, rows))
                .setName("zhat rows")
                .persist(StorageLevel.MEMORY_AND_DISK());
        long kept = reduce("keep the rows", block -> (long) block.size(), Long::sum);
        if (kept != rows) {
            throw changed();
        }
    }

    /**
     * Reads columns of tables that have equal numbers of rows.
     *
     * @param reader gives the pieces of a table, by its number, with these of its columns
     */
    public static Shards read(
            SparkRunner spark, List<LongTable.Cell> cells, BiFunction<Integer, int[], JavaRDD<TablePiece>> reader) {
        List<LongTable.Cell> within = new ArrayList<>(cells);
        List<JavaRDD<TablePiece>> read = new ArrayList<>();
        List<JavaRDD<Fragment>> fragments = new ArrayList<>();
        List<TableIndex> indexes = new ArrayList<>();
        try {
            for (int table :
                    cells.stream().mapToInt(LongTable.Cell::table).distinct().toArray()) {
                List<Integer> columns = cells.stream()
                        .filter(cell -> cell.table() == table)
                        .map(LongTable.Cell::column)
                        .distinct()
                        .toList();
                within.replaceAll(cell ->
                        cell.table() == table ? new LongTable.Cell(table, columns.indexOf(cell.column())) : cell);
                JavaRDD<TablePiece> pieces = SparkRunner.sending(
                                "reading the rows",
                                () -> reader.apply(
                                        table,
                                        columns.stream()
                                                .mapToInt(column -> column)
                                                .toArray()))
                        .persist(StorageLevel.DISK_ONLY());
                read.add(pieces);
                TableIndex index = new TableIndex(
                        spark.collect("reading the rows", () -> pieces.map(piece -> Outcome.of(piece::label))));
                indexes.add(index);
                if (index.rows() != indexes.get(0).rows()) {
                    throw new BadInputException("the tables must have one number of rows, but have "
                            + indexes.get(0).rows() + " and " + index.rows());
                }
                Map<TablePiece.Label, Long> firsts = index.firsts();
                fragments.add(pieces.flatMap(piece -> cut(table, piece, firsts.get(piece.label()))));
            }
            TableIndex first = indexes.get(0);
            SparkShards shards = new SparkShards(
                    spark,
                    fragments.stream().reduce(JavaRDD::union).orElseThrow(),
                    within,
                    first.rows(),
                    first::locate);
            boolean small = (double) first.rows() * cells.size() * Double.BYTES
                    <= LOCAL_SHARE * Runtime.getRuntime().maxMemory();
            return spark.isLocal() && small ? shards.inThisProcess() : shards;
        } finally {
            read.forEach(pieces -> pieces.unpersist(false));
        }
    }

    /** Sends blocks of this process to the executors. */
    static Shards of(SparkRunner spark, LocalShards local) {
        List<Fragment> fragments =
                local.blocks().stream().map(block -> new Fragment(0, block)).toList();
        List<LongTable.Cell> cells = IntStream.range(0, local.blocks().get(0).width())
                .mapToObj(column -> new LongTable.Cell(0, column))
                .toList();
        return new SparkShards(
                spark, spark.context().parallelize(fragments, fragments.size()), cells, local.rows(), local::locate);
    }

    @Override
    public long rows() {
        return rows;
    }

    @Override
    public <R extends Serializable> R reduce(String name, BlockTask<R> task, Merge<R> merge) {
        return merge.tree(spark.collect(
                name,
                () -> blocks.mapPartitions(held -> List.of(Outcome.of(() -> {
                            List<R> results = new ArrayList<>();
                            held.forEachRemaining(block -> results.add(task.run(block.value)));
                            return merge.tree(results);
                        }))
                        .iterator())));
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        Broadcast<Held<T>> broadcast =
                SparkRunner.sending("sending the model", () -> spark.context().broadcast(new Held<>(value)));
        return () -> broadcast.value().value;
    }

    @Override
    public String locate(long row) {
        return places.apply(row);
    }

    private LocalShards inThisProcess() {
        List<RowBlock> all = spark.collect("keep the rows", () -> blocks.map(held -> Outcome.of(held::value)));
        blocks.unpersist(false);
        return new LocalShards(places, Lockstep.driverThreads(spark), all);
    }

    private static Iterator<Fragment> cut(int table, TablePiece piece, @Nullable Long first) {
        if (first == null) {
            throw changed();
        }
        RowBlock whole = piece.rows();
        List<Fragment> fragments = new ArrayList<>();
        double[] values = new double[whole.size()];
        for (int done = 0; done < whole.size(); ) {
            int from = done;
            int size = (int) Math.min(whole.size() - from, RowBlock.ROWS - (first + from) % RowBlock.ROWS);
            fragments.add(new Fragment(
                    table,
                    size == whole.size()
                            ? whole.at(first)
                            : new RowBlock(first + from, size, whole.width(), column -> {
                                whole.read(column, from, size, values, 0);
                                return values;
                            })));
            done += size;
        }
        return fragments.iterator();
    }

    private static BadInputException changed() {
        return new BadInputException("the rows changed, or came in another order, when a part of them was read again");
    }

    /** Puts so many neighbouring blocks into each partition. */
    private static final class Neighbours extends Partitioner {
        private static final long serialVersionUID = 1L;

        private final int each;
        private final int count;

        Neighbours(int each, int count) {
            this.each = each;
            this.count = count;
        }

        @Override
        public int numPartitions() {
            return count;
        }

        @Override
        public int getPartition(Object block) {
            return (Integer) block / each;
        }
    }

    /** Joins the fragments of each block, which come together but in any order. */
    private static final class Assembler implements Iterator<Held<RowBlock>> {
        private final Iterator<Fragment> sorted;
        private final List<LongTable.Cell> cells;
        private final long rows;
        private @Nullable Fragment ahead;

        Assembler(Iterator<Fragment> sorted, List<LongTable.Cell> cells, long rows) {
            this.sorted = sorted;
            this.cells = cells;
            this.rows = rows;
            ahead = sorted.hasNext() ? sorted.next() : null;
        }

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public Held<RowBlock> next() {
            if (ahead == null) {
                throw new NoSuchElementException();
            }
            long first = ahead.rows.first() / RowBlock.ROWS * RowBlock.ROWS;
            List<Fragment> parts = new ArrayList<>();
            while (ahead != null && ahead.rows.first() < first + RowBlock.ROWS) {
                parts.add(ahead);
                ahead = sorted.hasNext() ? sorted.next() : null;
            }
            double[] values = new double[(int) Math.min(RowBlock.ROWS, rows - first)];
            return new Held<>(new RowBlock(first, values.length, cells.size(), column -> {
                LongTable.Cell cell = cells.get(column);
                int filled = 0;
                for (Fragment part : parts) {
                    if (part.table == cell.table()) {
                        part.rows.read(cell.column(), 0, part.rows.size(), values, (int) (part.rows.first() - first));
                        filled += part.rows.size();
                    }
                }
                if (filled != values.length) {
                    throw changed();
                }
                return values;
            }));
        }
    }
}
