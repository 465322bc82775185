package io.zhat.chains;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * How a chain's kernel stood at the end of its warm-up.
 *
 * @param inverseMetric its diagonal; empty for a kernel without a metric
 */
@SuppressWarnings("ArrayRecordComponent") // It may have a million entries, and is never compared.
public record WarmupOutcome(int warmupTransitions, double stepSize, double[] inverseMetric) {
    /** Reads it from the start of a chain's saved state. */
    public static WarmupOutcome read(StateReader in) {
        return new WarmupOutcome(in.readInt(), in.readDouble(), in.readDoubles());
    }

    void write(StateWriter out) {
        out.writeInt(warmupTransitions);
        out.writeDouble(stepSize);
        out.writeDoubles(inverseMetric);
    }
}
