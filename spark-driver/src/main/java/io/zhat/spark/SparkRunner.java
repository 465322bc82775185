package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.input.ShardHost;
import io.zhat.input.TableFiles;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.rows.LocalShards;
import io.zhat.rows.Shards;
import io.zhat.stan.data.LongTable;
import io.zhat.task.Cancellation;
import io.zhat.task.Merge;
import io.zhat.task.RunFailure;
import io.zhat.task.Runner;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/** Runs numbered pieces of work on a context, which stays the caller's to stop. */
public final class SparkRunner implements Runner, ShardHost {
    /** A few partitions for each core even out pieces of unequal cost. */
    private static final int PARTITIONS_PER_CORE = 4;
    /** A cluster of any size is offered so many tasks if there is work for them. Starting them takes under a second. */
    private static final int LEAST_WIDTH = 256;
    /** The driver merges at most this many results. Above it, a stage on the executors comes first. */
    private static final int FAN_IN = 64;

    private static final String DESCRIPTION = "spark.job.description";
    private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";

    private final JavaSparkContext context;
    private final int partitions;
    /** The names of the jobs whose results were more than the driver takes at once. */
    private final Set<String> bulky = ConcurrentHashMap.newKeySet();

    /** Uses at most {@code partitions} partitions in a job; 0 leaves that to the number of cores. */
    public SparkRunner(JavaSparkContext context, int partitions) {
        this.context = context;
        this.partitions = partitions;
    }

    /** Uses the context of a session, and refuses one of Spark Connect, which has none. */
    public static SparkRunner ofSession(Supplier<SparkContext> context, int partitions) {
        try {
            return new SparkRunner(JavaSparkContext.fromSparkContext(context.get()), partitions);
        } catch (UnsupportedOperationException | NoSuchMethodError connect) {
            throw refusalOfConnect();
        }
    }

    static BadInputException refusalOfConnect() {
        return new BadInputException(
                "zhat runs its own tasks on a SparkContext, and Spark Connect gives none. Start the"
                        + " application with spark-submit and spark.api.mode=classic, or run on this machine's threads"
                        + " (Zhat.onThreads() in Java, --master threads on the command line).");
    }

    public JavaSparkContext context() {
        return context;
    }

    @Override
    public int cores() {
        return partitions > 0 ? partitions : context.defaultParallelism();
    }

    @Override
    public int width() {
        return partitions > 0 || isLocal() ? cores() : Math.max(LEAST_WIDTH, 2 * cores());
    }

    @Override
    public boolean isLocal() {
        return context.isLocal();
    }

    @Override
    public Map<String, String> versions() {
        return Map.of("spark", context.version());
    }

    @Override
    public SharedModel share(Model model) {
        return sending("sending the model", () -> new BroadcastModel(context.broadcast(new Shipped(model)), context));
    }

    @Override
    public <R extends Serializable> List<R> run(String name, int count, Piece<R> piece) {
        if (count == 0) {
            return List.of();
        }
        int parts = Math.min(count, partitionLimit());
        List<Range> ranges = IntStream.range(0, parts)
                .mapToObj(part ->
                        new Range((int) ((long) count * part / parts), (int) ((long) count * (part + 1) / parts)))
                .toList();
        List<R> results = new ArrayList<>(count);
        collect(name, () -> context.parallelize(ranges, parts).map(new RunRange<>(piece)))
                .forEach(results::addAll);
        return results;
    }

    /** Aligned blocks are merged where they were computed. */
    @Override
    public <R extends Serializable> R reduce(String name, int count, Piece<R> piece, Merge<R> merge) {
        int block = Merge.blockSize(count, partitionLimit());
        List<Range> blocks = IntStream.range(0, (count + block - 1) / block)
                .mapToObj(i -> new Range(i * block, Math.min(count, (i + 1) * block)))
                .toList();
        JavaRDD<Range> ranges = context.parallelize(blocks, blocks.size());
        MergeRange<R> subtree = new MergeRange<>(piece, merge);
        return merge.tree(collect(
                name,
                () -> bulky.contains(name)
                        ? MergeStage.toOne(ranges.map(subtree), merge)
                        : blocks.size() <= FAN_IN
                                ? ranges.map(subtree)
                                : MergeStage.toRoot(ranges.map(subtree), merge)));
    }

    @Override
    public Shards read(List<TableFiles> tables, List<LongTable.Cell> cells) {
        SparkSession session = SparkSession.builder().getOrCreate();
        return SparkShards.read(this, cells, (table, columns) -> TableParts.of(session, tables.get(table), columns));
    }

    @Override
    public Shards keep(LocalShards blocks) {
        return isLocal() ? blocks : SparkShards.of(this, blocks);
    }

    /** Returns the numbers from 0 to {@code count - 1}, in order. */
    JavaRDD<Integer> indexes(int count) {
        return context.parallelize(IntStream.range(0, count).boxed().toList(), Math.min(count, partitionLimit()));
    }

    private int partitionLimit() {
        int width = width();
        return partitions > 0 || width == 1 ? width : Math.max(width, PARTITIONS_PER_CORE * cores());
    }

    /** Runs a job, under a name that Spark's UI shows. */
    <T extends Serializable> List<T> collect(String name, Supplier<JavaRDD<Outcome<T>>> job) {
        String description = context.getLocalProperty(DESCRIPTION);
        String interrupts = context.getLocalProperty(INTERRUPT_ON_CANCEL);
        context.setJobDescription(name);
        context.setLocalProperty(INTERRUPT_ON_CANCEL, "true");
        context.setCallSite(name);
        try {
            return sending(name, () -> results(name, job)).stream()
                    .map(Outcome::get)
                    .toList();
        } finally {
            context.clearCallSite();
            context.setLocalProperty(INTERRUPT_ON_CANCEL, interrupts);
            context.setJobDescription(description);
        }
    }

    /** The size of the results is known only once they are made. So a job that Spark stops for it runs again, just once. */
    private <T extends Serializable> List<T> results(String name, Supplier<JavaRDD<T>> job) {
        if (!bulky.contains(name)) {
            try {
                return Cancellation.await(job.get().collectAsync());
            } catch (CompletionException e) {
                if (!String.valueOf(e.getMessage()).contains(Instalments.LIMIT)) {
                    throw e;
                }
                bulky.add(name);
            }
        }
        return Instalments.collect(job.get());
    }

    /** Scala throws checked exceptions without declaring them. */
    static <T> T sending(String name, Supplier<T> work) {
        try {
            return work.get();
        } catch (CompletionException e) {
            throw failure(name, Objects.requireNonNull(e.getCause()));
        } catch (Exception e) {
            throw e instanceof RuntimeException unchecked && !(e.getCause() instanceof NotSerializableException)
                    ? unchecked
                    : failure(name, e);
        }
    }

    private static RuntimeException failure(String name, Throwable e) {
        if ((e.getCause() == null ? e : e.getCause()) instanceof NotSerializableException held) {
            return new BadInputException(
                    "the model or a function cannot be sent to executors: it holds a "
                            + String.valueOf(held.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("") + ", which is not Serializable",
                    e);
        }
        if (e.getCause() instanceof UncheckedIOException store) {
            return store;
        }
        if (e.getCause() instanceof OutOfMemoryError memory) {
            throw memory;
        }
        String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        return new RunFailure(name + " failed: " + reason, e);
    }

    @DefaultSerializer(JavaSerializer.class)
    record Range(int from, int to) implements Serializable {}

    private record RunRange<R extends Serializable>(Piece<R> piece) implements Function<Range, Outcome<ArrayList<R>>> {
        @Override
        public Outcome<ArrayList<R>> call(Range range) {
            return Outcome.of(() -> {
                ArrayList<R> results = new ArrayList<>();
                for (int index = range.from(); index < range.to(); index++) {
                    results.add(piece.run(index));
                }
                return results;
            });
        }
    }

    private record MergeRange<R extends Serializable>(Piece<R> piece, Merge<R> merge)
            implements Function<Range, Outcome<R>> {
        @Override
        public Outcome<R> call(Range range) {
            return Outcome.of(() -> merge.tree(piece::run, range.from(), range.to()));
        }
    }

    /** A caller's session may use Kryo, which knows neither records nor lambdas, so all that we send says how to go. */
    @DefaultSerializer(JavaSerializer.class)
    private record Shipped(Model model) implements Serializable {}

    /** The driver's copy stays until nothing refers to it, since Spark may need it to make lost draws again. */
    private static final class BroadcastModel implements SharedModel {
        private static final long serialVersionUID = 1L;

        private final Broadcast<Shipped> broadcast;
        private final transient JavaSparkContext context;

        BroadcastModel(Broadcast<Shipped> broadcast, JavaSparkContext context) {
            this.broadcast = broadcast;
            this.context = context;
        }

        @Override
        public Model get() {
            return broadcast.value().model();
        }

        @Override
        public void release() {
            if (!context.sc().isStopped()) {
                // A local context may stop next, and a removal that is still under way would then print an exception.
                broadcast.unpersist(context.isLocal());
            }
        }
    }
}
