package io.zhat.tempering;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;

/**
 * The plan of a ladder.
 *
 * @param scans how many are kept; half as many come before them
 * @param scanEvaluations the mean cost of one
 */
public record LadderPlan(Leg prior, Leg fitted, int scans, double scanEvaluations) implements Serializable {
    int burnIn() {
        return scans / 2;
    }

    /** Returns the number of temperatures from the prior to the target. */
    public int size() {
        return prior.size();
    }

    public List<Double> temperatures() {
        return prior.rungs().stream().map(Leg.Rung::beta).toList();
    }

    /** Returns the mean evaluations of a ladder. */
    public long evaluations() {
        return Math.round(scanEvaluations * (LegChains.STARTERS + burnIn() + scans));
    }

    /** Returns roughly how many nanoseconds a geometry adds to an evaluation. */
    public double overheadNanos() {
        return prior.rungs().get(size() - 1).tuning().geometry().cost();
    }

    public void write(StateWriter out) {
        prior.write(out);
        fitted.write(out);
        out.writeInt(scans);
        out.writeDouble(scanEvaluations);
    }

    public static LadderPlan read(StateReader in) {
        return new LadderPlan(Leg.read(in), Leg.read(in), in.readInt(), in.readDouble());
    }
}
