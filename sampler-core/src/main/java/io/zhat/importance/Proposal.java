package io.zhat.importance;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.task.Work;
import java.io.Serializable;

/** A distribution over a model's coordinates. Its density must integrate to one, and its draws must follow it. */
@FunctionalInterface
public interface Proposal extends Serializable {
    /** The proposal for one thread. Only annealing asks for its gradient. */
    interface Sampler extends Density {
        /** Overwrites {@code point} with an independent draw. */
        void draw(RandomStream random, double[] point);

        /** Returns the evaluations of the model that it has made itself. */
        default Work work() {
            return Work.NONE;
        }
    }

    Sampler newSampler(Model model);
}
