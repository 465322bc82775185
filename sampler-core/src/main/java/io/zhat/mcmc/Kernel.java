package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Tuning;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;

/** A Markov transition, with whatever it has learnt and its scratch space. It belongs to one chain. */
@FunctionalInterface
@Internal
public interface Kernel {
    /** The length of warm-up for a kernel that cannot tell when it is ready. It is Stan's default. */
    int DEFAULT_WARMUP = 1000;

    /** Makes a kernel for each chain, wherever that chain runs. */
    @FunctionalInterface
    interface Factory extends Serializable {
        /** Returns a kernel that has learnt nothing yet. It must not evaluate the density here. */
        Kernel create(Target target, ChainSettings settings);

        /** Returns whether the kernel reads and maintains {@link Position#gradient()}. */
        default boolean usesGradient() {
            return false;
        }

        /** Returns the method to use on a model, which may bring blocks or a proposal of its own. */
        default Factory forModel(Model model) {
            return this;
        }

        /** Changes a random starting point where it must, such as to make discrete coordinates whole. */
        default void disperse(double[] point, UniformRandomProvider random) {}
    }

    /**
     * Moves {@code position} in a way that leaves the target invariant. A rejected proposal leaves it as it is, and that
     * counts as a draw. The result may depend only on the arguments and on what {@link #save} writes.
     */
    void step(Position position, RandomStream random, Transition report);

    /** Sets the parameters of later steps. A kernel that has parameters needs them before its first step. */
    default void tune(Tuning tuning) {}

    /**
     * Makes a transition and learns from it, so it need not leave the target invariant.
     *
     * @param iteration how many such calls came before
     * @return whether the kernel is ready; if the settings fix the length of warm-up, the chain ignores this
     */
    default boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        step(position, random, report);
        return iteration + 1 >= DEFAULT_WARMUP;
    }

    /** Takes a rough spread of each coordinate before the first transition, if finding the start gave one. */
    default void suggestScales(double[] scales) {}

    /** Returns the scale of the kernel's steps, or NaN if it has none. */
    default double stepSize() {
        return Double.NaN;
    }

    /** Returns the diagonal of the inverse mass matrix or its like, or no elements if the kernel has none. */
    default double[] inverseMetric() {
        return new double[0];
    }

    /** Writes all that the kernel has learnt or remembers. */
    default void save(StateWriter out) {}

    /** Reads what {@link #save} wrote, into a new kernel. */
    default void restore(StateReader in) {}
}
