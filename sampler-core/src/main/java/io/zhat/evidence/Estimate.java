package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.LogSpace;
import io.zhat.importance.WeightSums;
import io.zhat.smc.Rehearsal;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/** A value of log Z with its standard error. */
public record Estimate(double logZ, double se) implements Serializable {
    static final Estimate NONE = new Estimate(LogSpace.ZERO, Double.POSITIVE_INFINITY);

    static Estimate of(WeightSums sums) {
        return sums.count() == 0 ? NONE : new Estimate(sums.logMean(), sums.standardError());
    }

    /** The mean of the logs errs low, as suits a figure that others are held to. */
    static Estimate of(List<Rehearsal> runs) {
        if (runs.size() < 2) {
            return NONE;
        }
        double[] logs = runs.stream().mapToDouble(Rehearsal::logZ).toArray();
        double ideal = runs.stream().mapToDouble(Rehearsal::variance).average().orElseThrow();
        // So few runs may agree by chance, so their spread counts only where it is the larger.
        return new Estimate(Samples.mean(logs), Math.sqrt(Math.max(Samples.variance(logs), 2 * ideal) / logs.length));
    }

    /**
     * Returns whether this found mass that {@code other} missed. The test is one-sided: an unbiased estimate of Z is
     * often far too low but, by Markov's inequality, seldom far too high.
     */
    boolean exceeds(Estimate other) {
        return logZ - other.logZ > 4 * Math.hypot(se, other.se) + 0.05;
    }

    String describe() {
        return String.format(Locale.ROOT, "%.2f +/- %.2f", logZ, se);
    }

    void write(StateWriter out) {
        out.writeDouble(logZ);
        out.writeDouble(se);
    }

    static Estimate read(StateReader in) {
        return new Estimate(in.readDouble(), in.readDouble());
    }
}
