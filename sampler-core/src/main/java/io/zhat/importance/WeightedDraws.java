package io.zhat.importance;

import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Weighted draws of a model's variables, in batches that tasks make where they will store them.
 *
 * @param source where the points and their weights come from
 * @param batches the number of batches
 * @param groupsPerBatch the number of the source's independent groups in each
 * @param independent whether single draws are independent; otherwise errors must come from comparing batches
 * @param seed of all the batches
 */
public record WeightedDraws(
        WeightedSampler.Factory source, int batches, int groupsPerBatch, boolean independent, long seed)
        implements Serializable {
    /** A batch holds about this many numbers at most. */
    private static final int BATCH_VALUES = 1 << 22;

    /** Enough for errors from the spread between batches, which resampled draws and particles need. */
    private static final int FEWEST_BATCHES = 32;

    /** A draw this far below the heaviest of its batch counts for nothing, and its variables may well overflow. */
    private static final double NEGLIGIBLE = -60;

    /** Returns batches that make at least {@code groups} groups, each of {@code groupSize} draws. */
    public static WeightedDraws of(Model model, WeightedSampler.Factory source, long groups, int groupSize, long seed) {
        long most = Math.max(
                1, BATCH_VALUES / ((long) groupSize * (Variable.sizeOf(model.variables()) + model.dimension() + 8)));
        int perBatch = (int) Math.min(most, Math.max(1, groups / FEWEST_BATCHES));
        int batches = Math.toIntExact(Math.max(FEWEST_BATCHES, (groups + perBatch - 1) / perBatch));
        return new WeightedDraws(source, batches, perBatch, groupSize == 1, seed);
    }

    /** Makes one batch, inside a task. Draws without weight are left out, so batches differ in size. */
    public WeightedBatch batch(Model model, int index) {
        @SuppressWarnings("ArrayRecordComponent")
        record Draw(double[] point, double logDensity, double logWeight) {}
        WeightedSampler sampler = source.newSampler(model);
        RandomStream random = RandomStream.of(seed, "weighted draws", index);
        List<Draw> draws = new ArrayList<>();
        for (int group = 0; group < groupsPerBatch; group++) {
            sampler.nextGroup(
                    random,
                    (point, logDensity, logWeight) -> draws.add(new Draw(point.clone(), logDensity, logWeight)));
        }
        double least = draws.stream().mapToDouble(Draw::logWeight).max().orElse(0) + NEGLIGIBLE;
        draws.removeIf(draw -> draw.logWeight() <= least);
        Constrainer constrainer = model.newConstrainer();
        double[][] values = new double[draws.size()][Variable.sizeOf(model.variables())];
        for (int i = 0; i < values.length; i++) {
            constrainer.constrain(draws.get(i).point(), random, values[i]);
        }
        return new WeightedBatch(
                values,
                draws.stream().mapToDouble(Draw::logDensity).toArray(),
                draws.stream().mapToDouble(Draw::logWeight).toArray(),
                sampler.work());
    }
}
