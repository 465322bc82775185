package io.zhat.importance;

import io.zhat.task.Work;
import java.io.Serializable;

/** Weighted draws of a model's variables. A batch is independent of every other; its own draws may not be. */
public final class WeightedBatch implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[][] values;
    private final double[] logDensities;
    private final double[] logWeights;
    private final Work work;

    WeightedBatch(double[][] values, double[] logDensities, double[] logWeights, Work work) {
        this.values = values;
        this.logDensities = logDensities;
        this.logWeights = logWeights;
        this.work = work;
    }

    /** Returns a row for each draw, laid out as the model's variables. */
    public double[][] values() {
        return values;
    }

    public double[] logDensities() {
        return logDensities;
    }

    /** Returns the log weights, which are finite and on one scale in all batches. */
    public double[] logWeights() {
        return logWeights;
    }

    public Work work() {
        return work;
    }
}
