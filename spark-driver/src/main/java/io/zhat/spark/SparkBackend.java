package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.table.Backend;
import io.zhat.table.Sheet;
import io.zhat.table.Sheets;
import io.zhat.task.Task;
import io.zhat.task.TaskRunner;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Does the API's work on a context that stays the caller's. Draws are cached with the executors; Spark makes lost ones
 * again from their seed, and frees them once nothing refers to them.
 */
public record SparkBackend(SparkJobs jobs) implements Backend {
    @Override
    public <T> T with(Model model, Function<TaskRunner, T> job) {
        try (SparkRunner runner = new SparkRunner(jobs, model)) {
            return sending(() -> job.apply(runner));
        }
    }

    @Override
    public <R extends Serializable> Sheets<R> keep(String name, Model model, int count, Task<Sheet<R>> task) {
        Broadcast<SparkRunner.Shipped> shared = SparkRunner.broadcast(jobs, model);
        JavaRDD<Integer> indexes = jobs.context()
                .parallelize(IntStream.range(0, count).boxed().toList(), Math.min(count, jobs.partitionLimit()));
        return sending(() -> Cached.of(
                jobs,
                name,
                indexes.mapToPair(index -> new Tuple2<>(
                        index, Outcome.of(() -> task.run(shared.value().model(), index))))));
    }

    /** Spark throws a checked exception, which it does not declare, for a function that it cannot serialise. */
    private static <T> T sending(Supplier<T> work) {
        try {
            return work.get();
        } catch (Exception e) {
            if (e.getCause() instanceof NotSerializableException cause) {
                String held =
                        String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
                throw new BadInputException(
                        "a function cannot be sent to executors: it holds a " + held + ", which is not Serializable",
                        e);
            }
            throw e;
        }
    }

    /** Returns the items that {@code function} makes of each sheet, in order and where the sheets are. */
    public static <R extends Serializable, T> JavaRDD<T> flatten(
            Sheets<R> sheets, Sheets.SheetFunction<R, Iterator<T>> function) {
        if (!(sheets instanceof Cached<R> cached)) {
            throw new BadInputException("this fit was made on threads; only one that was made on Spark has a Dataset");
        }
        return cached.sheets.flatMap(
                sheet -> function.apply(sheet._1(), sheet._2().get()));
    }

    /** Some neighbouring columns of one sheet. */
    @SuppressWarnings("ArrayRecordComponent")
    @DefaultSerializer(JavaSerializer.class)
    private record Strip(int sheet, double[][] columns) implements Serializable {}

    private record Cached<R extends Serializable>(SparkJobs jobs, JavaPairRDD<Integer, Outcome<Sheet<R>>> sheets)
            implements Sheets<R> {
        /** A task that summarises holds about this many numbers, unless one column has more. */
        private static final long SHARE_VALUES = 1 << 22;

        static <R extends Serializable> Cached<R> of(
                SparkJobs jobs, String name, JavaPairRDD<Integer, Outcome<Sheet<R>>> sheets) {
            Cached<R> cached =
                    new Cached<>(jobs, sheets.setName("zhat " + name).persist(StorageLevel.MEMORY_AND_DISK()));
            cached.collect(name, (index, sheet) -> index);
            return cached;
        }

        @Override
        public <S extends Serializable> List<S> eachSheet(SheetFunction<R, S> function) {
            return collect("read draws", function);
        }

        private <S extends Serializable> List<S> collect(String name, SheetFunction<R, S> function) {
            return jobs.collect(
                    name,
                    sheets.map(sheet -> Outcome.of(
                            () -> function.apply(sheet._1(), sheet._2().get()))));
        }

        @Override
        public <S extends Serializable> List<S> eachColumn(int from, int to, ColumnWork<S> work) {
            long width = (long) to - from;
            long rows = eachSheet((index, sheet) -> sheet.rows()).stream()
                    .mapToLong(Integer::longValue)
                    .sum();
            int shares = (int) Math.max(1, Math.min(width, Math.max(jobs.parallelism(), rows * width / SHARE_VALUES)));
            int[] starts = IntStream.rangeClosed(0, shares)
                    .map(share -> from + (int) (width * share / shares))
                    .toArray();
            // Share k hashes to partition k, so the results come back in order.
            JavaRDD<Outcome<ArrayList<S>>> results = sheets.flatMapToPair(sheet -> IntStream.range(0, shares)
                            .mapToObj(share -> new Tuple2<>(
                                    share,
                                    new Strip(
                                            sheet._1(),
                                            Arrays.copyOfRange(
                                                    sheet._2().get().columns(), starts[share], starts[share + 1]))))
                            .iterator())
                    .groupByKey(shares)
                    .map(share -> Outcome.of(() -> apply(work, starts[share._1()], share._2())));
            return jobs.collect("summarise", results).stream()
                    .flatMap(List::stream)
                    .toList();
        }

        private static <S> ArrayList<S> apply(ColumnWork<S> work, int first, Iterable<Strip> shuffled) {
            List<Strip> strips = new ArrayList<>();
            shuffled.forEach(strips::add);
            strips.sort(Comparator.comparingInt(Strip::sheet));
            BiFunction<Integer, double[][], S> function = work.start();
            return IntStream.range(0, strips.get(0).columns().length)
                    .mapToObj(i -> function.apply(
                            first + i,
                            strips.stream().map(strip -> strip.columns()[i]).toArray(double[][]::new)))
                    .collect(Collectors.toCollection(ArrayList::new));
        }

        @Override
        public <Q extends Serializable> Sheets<Q> derive(SheetFunction<R, Sheet<Q>> function) {
            return sending(() -> of(
                    jobs,
                    "derived draws",
                    sheets.mapToPair(sheet -> new Tuple2<>(
                            sheet._1(),
                            Outcome.of(
                                    () -> function.apply(sheet._1(), sheet._2().get()))))));
        }
    }
}
