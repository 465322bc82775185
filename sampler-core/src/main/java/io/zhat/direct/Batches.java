package io.zhat.direct;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import java.io.Serializable;

/** Draws in numbered batches, each of which a task makes and stores where it runs. */
public interface Batches<R extends Serializable> extends Serializable {
    /** Fewer batches would leave cores idle. */
    int LEAST = 8;

    /** A batch holds about this many numbers at most. */
    int MOST_VALUES = 1 << 21;

    /** Takes the draws of a batch. */
    @FunctionalInterface
    interface Sink {
        /** {@code values} are those of {@link Model#variables()}, and are valid only during the call. */
        void accept(double[] values, double logDensity, double logWeight);
    }

    int count();

    /** Hands the draws of one batch to {@code sink}, and returns what else is known of them. */
    R make(Model model, int index, Sink sink);

    /** Returns into how many batches to split so many draws of a model. */
    static int countFor(Model model, long draws) {
        if (draws < 1) {
            throw new BadInputException("the number of draws must be 1 or more, not " + draws);
        }
        return Math.toIntExact(Math.min(
                draws, Math.max(LEAST, draws / Math.max(1, MOST_VALUES / (Variable.sizeOf(model.variables()) + 16)))));
    }

    /** Returns how many of {@code draws} fall to batch {@code index} of {@code count}. */
    static int share(long draws, int count, int index) {
        return (int) (draws / count + (index < draws % count ? 1 : 0));
    }
}
