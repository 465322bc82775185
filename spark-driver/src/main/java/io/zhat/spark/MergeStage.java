package io.zhat.spark;

import io.zhat.task.Merge;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges the results of partitions on the executors. Each partition has one, of an aligned block of {@link Merge#tree}. */
final class MergeStage {
    /** A task holds so many results at once, where each may take much of its memory. */
    private static final int BULKY_FAN_IN = 4;

    private MergeStage() {}

    /** Leaves about the square root of their number. */
    static <R extends Serializable> JavaRDD<Outcome<R>> toRoot(JavaRDD<Outcome<R>> results, Merge<R> merge) {
        return level(results, merge, 2 * Integer.highestOneBit((int) Math.sqrt(results.getNumPartitions())));
    }

    static <R extends Serializable> JavaRDD<Outcome<R>> toOne(JavaRDD<Outcome<R>> results, Merge<R> merge) {
        return results.getNumPartitions() == 1 ? results : toOne(level(results, merge, BULKY_FAN_IN), merge);
    }

    /** Returns one result for each group of {@code fanIn}, in order. That is a power of two, so a group is a subtree. */
    private static <R extends Serializable> JavaRDD<Outcome<R>> level(
            JavaRDD<Outcome<R>> results, Merge<R> merge, int fanIn) {
        // An Integer key below the number of partitions is its own partition, which keeps the groups in order.
        return results.mapPartitionsWithIndex(
                        (index, one) -> List.of(new Tuple2<>(index, one.next())).iterator(), false)
                .mapToPair(numbered -> new Tuple2<>(numbered._1() / fanIn, numbered))
                .groupByKey((results.getNumPartitions() + fanIn - 1) / fanIn)
                .values()
                .map(group -> {
                    Map<Integer, Outcome<R>> ordered = new TreeMap<>();
                    group.forEach(entry -> ordered.put(entry._1(), entry._2()));
                    return Outcome.of(() -> merge.tree(
                            ordered.values().stream().map(Outcome::get).toList()));
                });
    }
}
