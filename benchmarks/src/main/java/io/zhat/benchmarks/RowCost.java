package io.zhat.benchmarks;

import io.zhat.rows.LocalShards;
import io.zhat.rows.Passes;
import io.zhat.rows.RowBlock;
import io.zhat.rows.RowModel;
import io.zhat.rows.Shards;
import io.zhat.stan.RowLayout;
import io.zhat.stan.ShardedStanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.task.ThreadRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Times passes over a million rows of examples/tall-logistic: for a batch of points, and for one chain's gradient. */
public final class RowCost {
    private static final int ROWS = 1 << 20, GROUPS = 50, PREDICTORS = 10, BATCH = 256;

    /** The first rounds are for the JIT. */
    private static final int ROUNDS = 7;

    private RowCost() {}

    /** Takes the path of the example's model. */
    public static void main(String[] args) throws IOException {
        Random random = new Random(1);
        double[] x = random.ints((long) ROWS * PREDICTORS, 0, 1000)
                .mapToDouble(thousandths -> thousandths / 1000.0)
                .toArray();
        DataSet data = DataSet.of("X", x, ROWS, PREDICTORS)
                .plus(DataSet.of(
                        "g", random.ints(ROWS, 1, GROUPS + 1).asDoubleStream().toArray(), ROWS))
                .plus(DataSet.of("y", random.ints(ROWS, 0, 2).asDoubleStream().toArray(), ROWS))
                .plus(DataSet.of("J", new double[] {GROUPS}));
        RowLayout layout = RowLayout.of(Sources.of(args[0], Files.readString(Path.of(args[0]))), data, 0);
        List<RowBlock> blocks = layout.blocks(RowBlock.ROWS);
        Shards single = new LocalShards("the data", new ThreadRunner(1), blocks);
        RowModel model = ShardedStanModel.of(layout, single);
        Passes one = new Passes(model, single);
        Passes two = new Passes(model, new LocalShards("the data", new ThreadRunner(2), blocks));
        System.out.printf("a row at one of %d points: %.2f ns%n", BATCH, nanos(one, BATCH, false, 1));
        System.out.printf("the same with its gradient: %.2f ns%n", nanos(one, BATCH, true, 1));
        double alone = nanos(one, 1, true, BATCH / 4);
        System.out.printf("a row of a single gradient: %.2f ns%n", alone);
        System.out.printf("two threads give %.2f times one%n", alone / nanos(two, 1, true, BATCH / 4));
    }

    /** Returns the median wall time of a row at a point. */
    private static double nanos(Passes passes, int points, boolean withGradient, int repeats) {
        Random random = new Random(2);
        double[][] features = new double[points][];
        Arrays.setAll(
                features, point -> random.doubles(GROUPS + PREDICTORS, -1, 1).toArray());
        double[] times = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            long began = System.nanoTime();
            for (int i = 0; i < repeats; i++) {
                passes.sums(features, withGradient);
            }
            times[round] = (System.nanoTime() - began) / ((double) ROWS * points * repeats);
        }
        Arrays.sort(times);
        return times[ROUNDS / 2];
    }
}
