package io.zhat.sampling;

import io.zhat.run.Checkpoints;
import io.zhat.run.RunFolder;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * How a chain's kernel stood at the end of its warm-up.
 *
 * @param inverseMetric its diagonal; empty for a kernel without a metric
 */
@SuppressWarnings("ArrayRecordComponent") // It may have a million entries, and is never compared.
public record Adaptation(int warmupTransitions, double stepSize, double[] inverseMetric) {
    /** Reads each chain's adaptation when it is asked for. Tasks can take it along. */
    @FunctionalInterface
    public interface ByChain extends Serializable {
        /** Returns that of a chain, counted from 0. */
        Adaptation of(int chain);
    }

    /** Returns the adaptations of a finished run of chains, unless its checkpoints have been deleted. */
    public static Optional<ByChain> in(RunFolder run) {
        Checkpoints checkpoints = new Checkpoints(run);
        Location folder = checkpoints.folder();
        return checkpoints
                .recover(Ledger::read, ledger -> List.of(), passedOver -> {})
                .map(Ledger::marks)
                .filter(marks -> marks.stream().allMatch(ChainMark::hasStarted))
                .map(marks -> chain -> read(marks.get(chain).open(folder)));
    }

    static Adaptation read(StateReader in) {
        return new Adaptation(in.readInt(), in.readDouble(), in.readDoubles());
    }

    void write(StateWriter out) {
        out.writeInt(warmupTransitions);
        out.writeDouble(stepSize);
        out.writeDoubles(inverseMetric);
    }
}
