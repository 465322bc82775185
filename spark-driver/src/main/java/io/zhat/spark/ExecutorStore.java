package io.zhat.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.zhat.draws.DrawSource;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.HeapFile;
import io.zhat.draws.StoredDraws;
import io.zhat.run.HeapStore;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import io.zhat.stan.data.Table;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Memory as a store on Spark: draws are cached with the executors. Spark makes lost ones again from their seed, and frees
 * them once nothing refers to them. No task can fetch them, so tasks are sent to them.
 */
public final class ExecutorStore implements Store, DrawSource {
    private static final long serialVersionUID = 1L;

    private final transient SparkRunner spark;
    private final transient List<JavaRDD<Named>> jobs = new ArrayList<>();

    /** What a task returned, with what it wrote. */
    private record Held<R extends Serializable>(R result, HeapStore heap) implements Serializable {}

    @DefaultSerializer(JavaSerializer.class)
    private record Named(String name, HeapFile file) implements Serializable {}

    public ExecutorStore(SparkRunner spark) {
        this.spark = spark;
    }

    /** Returns the number of each chain in order, with draws that can be read where it is. */
    public static JavaRDD<Tuple2<Integer, StoredDraws>> chains(SparkRunner spark, StoredDraws draws) {
        if (!(draws.source() instanceof ExecutorStore store)) {
            return spark.indexes(draws.chains()).map(chain -> new Tuple2<>(chain, draws));
        }
        DrawsIndex index = draws.index();
        Map<String, DrawsFile> files = index.files().stream().collect(Collectors.toMap(DrawsFile::name, file -> file));
        // Without checkpoints a run is never cut, so each chain is in one file.
        return store.files(index).flatMap(named -> {
            DrawsFile file = Objects.requireNonNull(files.get(named.name));
            StoredDraws near = near(List.of(named), new DrawsIndex(index.layout(), index.chains(), List.of(file)));
            return file.stretches().stream()
                    .map(stretch -> new Tuple2<>(stretch.chain(), near))
                    .iterator();
        });
    }

    @Override
    public TaskStore forTasks() {
        return new HeapStore("");
    }

    @Override
    public StoredDraws publish(Table table, DrawsIndex index) {
        return new StoredDraws(this, index);
    }

    @Override
    public <R extends Serializable> List<R> write(Runner runner, String name, int count, Writing<R> task) {
        int job = jobs.size();
        return keep(name, () -> spark.indexes(count).map(index -> hold(job, index, out -> task.run(index, out))));
    }

    @Override
    public <R extends Serializable> List<R> derive(Runner runner, String name, StoredDraws from, Deriving<R> task) {
        int job = jobs.size();
        return keep(
                name,
                () -> chains(spark, from)
                        .map(chain -> hold(job, chain._1(), out -> task.run(chain._1(), chain._2(), out))));
    }

    private static <R extends Serializable> Outcome<Held<R>> hold(int job, int index, Function<TaskStore, R> task) {
        HeapStore heap = new HeapStore(job + "." + index + ".");
        return Outcome.of(() -> new Held<>(task.apply(heap), heap));
    }

    private <R extends Serializable> List<R> keep(String name, Supplier<JavaRDD<Outcome<Held<R>>>> job) {
        JavaRDD<Outcome<Held<R>>> kept =
                SparkRunner.sending(name, job).setName("zhat " + name).persist(StorageLevel.MEMORY_AND_DISK());
        jobs.add(kept.flatMap(held -> held.get().heap.files().entrySet().stream()
                .map(entry -> new Named(entry.getKey(), entry.getValue()))
                .iterator()));
        return spark.collect(name, () -> kept.map(held -> Outcome.of(() -> held.get().result)));
    }

    @Override
    public <R extends Serializable> List<R> byColumns(
            Runner runner, String name, StoredDraws draws, int[] bounds, Reading<R> task) {
        DrawsIndex index = draws.index();
        // Share k hashes to partition k, so the results come back in order.
        return spark.collect(
                name,
                () -> files(index)
                        .flatMapToPair(named -> IntStream.range(0, bounds.length - 1)
                                .mapToObj(share -> new Tuple2<>(
                                        share,
                                        new Named(named.name, named.file.strip(bounds[share], bounds[share + 1]))))
                                .iterator())
                        .groupByKey(bounds.length - 1)
                        .map(share -> Outcome.of(() -> task.read(share._1(), near(share._2(), index)))));
    }

    @Override
    public boolean holdsShares() {
        return true;
    }

    @Override
    public Reader open(DrawsFile file, DrawsLayout layout) {
        throw new IllegalStateException("draws that executors hold are read only by tasks that are sent to them");
    }

    private JavaRDD<Named> files(DrawsIndex index) {
        Set<String> names = index.files().stream().map(DrawsFile::name).collect(Collectors.toSet());
        return jobs.stream().reduce(JavaRDD::union).orElseThrow().filter(named -> names.contains(named.name));
    }

    private static StoredDraws near(Iterable<Named> files, DrawsIndex index) {
        HeapStore heap = new HeapStore("");
        files.forEach(named -> heap.files().put(named.name, named.file));
        return new StoredDraws(heap, index);
    }
}
