package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** Learns a kernel's parameters from a chain's first transitions, without knowing the kernel. */
public interface Warmup {
    /** Returns the parameters for the next transition. */
    Tuning tuning();

    /** Returns what has been learnt of the variances of the model's coordinates. */
    default double[] variances() {
        return tuning().metric().variances();
    }

    /** Sets the scales to use until the first fit. */
    void suggest(double[] scales);

    /** Learns from transition number {@code index}, counted from 0, and returns whether warm-up is over. */
    boolean update(int index, double[] point, double[] gradient, double logDensity, double acceptance, int leapfrogs);

    void save(StateWriter out);

    /** Reads what {@link #save} wrote, into a new warm-up with the same arguments. */
    void restore(StateReader in);
}
