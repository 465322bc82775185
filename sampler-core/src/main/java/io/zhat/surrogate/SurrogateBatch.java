package io.zhat.surrogate;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Resampling;
import io.zhat.importance.WeightedDraws;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A few points that were resampled from weighted draws of a surrogate, each with the mean weight of those draws. Times
 * the exact density over the surrogate's they are properly weighted for the model (Liu 2001, section 2.5.4).
 *
 * @param logWeight that of each point, on the scale of all batches
 * @param logDensities the surrogate's
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SurrogateBatch(double[][] points, double[] logDensities, double logWeight, Work work)
        implements Serializable {
    public static final int SIZE = 16;

    /** Draws the points of one batch. They are none if no draw had weight. */
    public static SurrogateBatch draw(Model surrogate, WeightedDraws draws, int index) {
        WeightedSampler sampler = draws.source().newSampler(surrogate);
        RandomStream random = RandomStream.of(draws.seed(), "corrected draws", index);
        List<double[]> points = new ArrayList<>();
        DoubleStream.Builder densities = DoubleStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int group = 0; group < draws.groupsPerBatch(); group++) {
            sampler.nextGroup(random, (point, logDensity, logWeight) -> {
                points.add(point.clone());
                densities.add(logDensity);
                weights.add(logWeight);
            });
        }
        double[] logDensities = densities.build().toArray();
        double[] logWeights = weights.build().toArray();
        double total = Arrays.stream(logWeights).reduce(LogSpace.ZERO, LogSpace::add);
        int[] chosen = total == LogSpace.ZERO
                ? new int[0]
                : Resampling.systematic(LogSpace.shares(logWeights), SIZE, random.nextDouble());
        return new SurrogateBatch(
                Arrays.stream(chosen).mapToObj(points::get).toArray(double[][]::new),
                Arrays.stream(chosen).mapToDouble(i -> logDensities[i]).toArray(),
                total - PortableMath.log((double) SIZE * draws.groupsPerBatch()),
                sampler.work());
    }
}
