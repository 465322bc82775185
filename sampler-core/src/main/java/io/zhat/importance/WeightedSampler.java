package io.zhat.importance;

import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.task.Work;
import java.io.Serializable;

/** A source of weighted points for one thread. They come in independent groups, whose total weight has mean Z. */
public interface WeightedSampler {
    /** Takes a point, which is valid only during the call. */
    @FunctionalInterface
    interface Visitor {
        void accept(double[] point, double logDensity, double logWeight);
    }

    /** Makes samplers inside tasks. */
    @FunctionalInterface
    interface Factory extends Serializable {
        WeightedSampler newSampler(Model model);
    }

    /** Hands over the points of the next group. */
    void nextGroup(RandomStream random, Visitor visitor);

    /** Returns the model's evaluations so far. */
    Work work();
}
