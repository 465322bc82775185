package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.LogSpace;
import io.zhat.importance.WeightSums;
import io.zhat.smc.AdaptiveSmc;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/** A value of log Z with its standard error. */
public record LogZ(double logZ, double se) implements Serializable {
    static final LogZ NONE = new LogZ(LogSpace.ZERO, Double.POSITIVE_INFINITY);

    static LogZ of(WeightSums sums) {
        return sums.count() == 0 ? NONE : new LogZ(sums.logMean(), sums.standardError());
    }

    /** The mean of the logs errs low, as suits a figure that others are held to. */
    static LogZ of(List<AdaptiveSmc> runs) {
        if (runs.size() < 2) {
            return NONE;
        }
        double[] logs = runs.stream().mapToDouble(AdaptiveSmc::logZ).toArray();
        double ideal =
                runs.stream().mapToDouble(AdaptiveSmc::variance).average().orElseThrow();
        // So few runs may agree by chance, so their spread counts only where it is the larger.
        return new LogZ(Samples.mean(logs), Math.sqrt(Math.max(Samples.variance(logs), 2 * ideal) / logs.length));
    }

    /**
     * Returns whether this found mass that {@code other} missed. The test is one-sided: an unbiased estimate of Z is
     * often far too low but, by Markov's inequality, seldom far too high.
     */
    boolean exceeds(LogZ other) {
        return logZ - other.logZ
                > Thresholds.DISAGREEING_ERRORS * StrictMath.hypot(se, other.se) + Thresholds.DISAGREEING_MARGIN;
    }

    String describe() {
        return String.format(Locale.ROOT, "%.2f +/- %.2f", logZ, se);
    }

    void write(StateWriter out) {
        out.writeDouble(logZ);
        out.writeDouble(se);
    }

    static LogZ read(StateReader in) {
        return new LogZ(in.readDouble(), in.readDouble());
    }
}
