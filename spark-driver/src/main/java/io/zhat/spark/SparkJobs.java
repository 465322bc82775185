package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.task.Merge;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;

/** Runs numbered pieces of work on a context, which stays the caller's to stop. */
public final class SparkJobs {
    /** A few partitions for each core even out pieces of unequal cost. */
    private static final int PARTITIONS_PER_CORE = 4;
    /** The driver merges at most this many results. Above it, a stage on the executors comes first. */
    private static final int FAN_IN = 64;

    private static final String DESCRIPTION = "spark.job.description";

    /** A piece of work that depends on its index alone. It may run twice. */
    @FunctionalInterface
    public interface Piece<R extends Serializable> extends Serializable {
        R run(int index);
    }

    private final JavaSparkContext context;
    private final int partitions;

    public SparkJobs(JavaSparkContext context) {
        this(context, 0);
    }

    /** Uses at most {@code partitions} partitions in a job; 0 leaves that to the number of cores. */
    public SparkJobs(JavaSparkContext context, int partitions) {
        this.context = context;
        this.partitions = partitions;
    }

    public JavaSparkContext context() {
        return context;
    }

    /** Returns how many pieces can run at once. On a cluster it changes as executors come and go. */
    public int parallelism() {
        return partitions > 0 ? partitions : context.defaultParallelism();
    }

    /** Returns the results for indexes 0 to {@code count - 1}, in order. {@code name} is shown in Spark's UI. */
    public <R extends Serializable> List<R> run(String name, int count, Piece<R> piece) {
        if (count == 0) {
            return List.of();
        }
        int parts = Math.min(count, partitionLimit());
        List<Range> ranges = IntStream.range(0, parts)
                .mapToObj(part ->
                        new Range((int) ((long) count * part / parts), (int) ((long) count * (part + 1) / parts)))
                .toList();
        JavaRDD<Outcome<ArrayList<R>>> outcomes =
                context.parallelize(ranges, parts).map(new RunRange<>(piece));
        List<R> results = new ArrayList<>(count);
        collect(name, outcomes).forEach(results::addAll);
        return results;
    }

    /** Returns those results merged as {@link Merge#tree} does. Aligned blocks are merged where they were computed. */
    public <R extends Serializable> R reduce(String name, int count, Piece<R> piece, Merge<R> merge) {
        int block = 1;
        while ((long) block * partitionLimit() < count) {
            block *= 2;
        }
        List<Range> blocks = new ArrayList<>();
        for (long from = 0; from < count; from += block) {
            blocks.add(new Range((int) from, (int) Math.min(count, from + block)));
        }
        JavaRDD<Range> ranges = context.parallelize(blocks, blocks.size());
        MergeRange<R> subtree = new MergeRange<>(piece, merge);
        return merge.tree(collect(
                name, blocks.size() <= FAN_IN ? ranges.map(subtree) : MergeStage.of(ranges, subtree, merge, block)));
    }

    int partitionLimit() {
        int cores = parallelism();
        return partitions > 0 || cores == 1 ? cores : PARTITIONS_PER_CORE * cores;
    }

    <T extends Serializable> List<T> collect(String name, JavaRDD<Outcome<T>> outcomes) {
        String previous = context.getLocalProperty(DESCRIPTION);
        context.setJobDescription(name);
        context.setCallSite(name);
        try {
            return outcomes.collect().stream().map(Outcome::get).toList();
        } catch (Exception e) {
            // Scala throws SparkException without declaring it.
            throw e instanceof RuntimeException unchecked ? unchecked : failure(name, e);
        } finally {
            context.clearCallSite();
            context.setJobDescription(previous);
        }
    }

    private static RuntimeException failure(String name, Exception e) {
        if (e instanceof SparkException && e.getCause() instanceof UncheckedIOException store) {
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

    /** The recursion of {@link Merge#tree}, with each leaf computed when it is needed so that few are held at once. */
    private record MergeRange<R extends Serializable>(Piece<R> piece, Merge<R> merge)
            implements Function<Range, Outcome<R>> {
        @Override
        public Outcome<R> call(Range range) {
            return Outcome.of(() -> merge.tree(new AbstractList<R>() {
                @Override
                public R get(int index) {
                    return piece.run(range.from() + index);
                }

                @Override
                public int size() {
                    return range.to() - range.from();
                }
            }));
        }
    }
}
