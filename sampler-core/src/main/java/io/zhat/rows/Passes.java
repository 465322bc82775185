package io.zhat.rows;

import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import io.zhat.task.Cancellation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Evaluates a model's terms on all rows. A pass has a fixed cost and reads every block, so it takes many points. */
public final class Passes {
    /** The sums of a pass have at most about this many numbers, since every partition sends them to the driver. */
    private static final int MOST_SUMS = 1 << 15;

    private final RowModel model;
    private final Shards shards;
    private final Shards.Shared<Evaluators> evaluators;
    private final AtomicLong passes = new AtomicLong();
    private final AtomicLong points = new AtomicLong();

    public Passes(RowModel model, Shards shards) {
        this.model = model;
        this.shards = shards;
        evaluators = shards.share(new Evaluators(model));
    }

    public RowModel model() {
        return model;
    }

    public long rows() {
        return shards.rows();
    }

    /** Returns the number of passes so far. */
    public long count() {
        return passes.get();
    }

    /** Returns the number of points in them. */
    public long points() {
        return points.get();
    }

    /** Returns for each vector of features the sum of all terms and then, if asked, its gradient. */
    public double[][] sums(double[][] features, boolean withGradient) {
        int most = Math.max(1, MOST_SUMS / (withGradient ? 1 + model.features() : 1));
        Shards.Shared<Evaluators> shared = evaluators;
        double[][] sums = new double[features.length][];
        for (int first = 0; first < features.length; first += most) {
            Cancellation.check();
            double[][] some = Arrays.copyOfRange(features, first, Math.min(features.length, first + most));
            double[][] found = shards.reduce(
                    "pass " + passes.incrementAndGet() + " over the rows, at " + some.length + " points",
                    block -> shared.get().over(block, some, withGradient),
                    Passes::plus);
            System.arraycopy(found, 0, sums, first, some.length);
            points.addAndGet(some.length);
        }
        return sums;
    }

    /** Returns a sample in which each row is with the given probability, in the order of the table. */
    public List<double[]> subsample(double probability, long seed) {
        passes.incrementAndGet();
        return List.of(shards.<double[][]>reduce(
                "a subsample of the rows",
                block -> {
                    RandomStream random = RandomStream.of(seed, "subsample", block.first());
                    return IntStream.range(0, block.size())
                            .filter(row -> random.nextDouble() < probability)
                            .mapToObj(block::row)
                            .toArray(double[][]::new);
                },
                (lower, upper) -> Stream.concat(Arrays.stream(lower), Arrays.stream(upper))
                        .toArray(double[][]::new)));
    }

    /** Names the first row whose term is not finite at a point with these features, and says why. */
    Optional<String> explain(double[] point, double[] features) {
        Shards.Shared<Evaluators> shared = evaluators;
        return shards.firstRow(
                        "the search for a faulty row",
                        block -> ShortTable.firstFault(shared.get()::over, block, features)
                                .orElse(-1))
                .map(row -> "The first row without a finite term is " + shards.locate(row.number())
                        + model.explain(point, row.cells())
                                .map(why -> ":\n" + why)
                                .orElse("."));
    }

    private static double[][] plus(double[][] lower, double[][] upper) {
        for (int point = 0; point < lower.length; point++) {
            Simd.axpy(1, upper[point], 0, lower[point], 0, lower[point].length);
        }
        return lower;
    }

    /** Keeps the evaluators of one JVM from task to task, since a new one starts with code that is not compiled. */
    private static final class Evaluators implements Serializable {
        private static final long serialVersionUID = 1L;

        private final RowModel model;
        private final ConcurrentLinkedQueue<RowModel.RowSum> idle = new ConcurrentLinkedQueue<>();

        Evaluators(RowModel model) {
            this.model = model;
        }

        double[][] over(RowBlock block, double[][] features, boolean withGradient) {
            RowModel.RowSum sum = Objects.requireNonNullElseGet(idle.poll(), model::newRowSum);
            double[][] sums = sum.over(block, features, withGradient);
            idle.add(sum);
            return sums;
        }

        /** Travels without the evaluators. */
        private Object writeReplace() {
            return new Evaluators(model);
        }
    }
}
