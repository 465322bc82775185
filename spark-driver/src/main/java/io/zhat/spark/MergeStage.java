package io.zhat.spark;

import io.zhat.task.Merge;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** Merges the results of many partitions on the executors, so that the driver gets about the root of their number. */
final class MergeStage {
    private MergeStage() {}

    /** Returns one result for each aligned group of blocks, in order. A group is a subtree of {@link Merge#tree}. */
    static <R extends Serializable> JavaRDD<Outcome<R>> of(
            JavaRDD<SparkRunner.Range> blocks,
            Function<SparkRunner.Range, Outcome<R>> subtree,
            Merge<R> merge,
            int block) {
        int count = blocks.getNumPartitions();
        int fanIn = 2 * Integer.highestOneBit((int) Math.sqrt(count));
        // An Integer key below the number of partitions is its own partition, which keeps the groups in order.
        return blocks.mapToPair(range ->
                        new Tuple2<>(range.from() / block / fanIn, new Tuple2<>(range.from(), subtree.call(range))))
                .groupByKey((count + fanIn - 1) / fanIn)
                .values()
                .map(group -> {
                    Map<Integer, Outcome<R>> ordered = new TreeMap<>();
                    group.forEach(entry -> ordered.put(entry._1(), entry._2()));
                    return Outcome.of(() -> merge.tree(
                            ordered.values().stream().map(Outcome::get).toList()));
                });
    }
}
