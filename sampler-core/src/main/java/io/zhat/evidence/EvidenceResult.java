package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.model.Warning;
import io.zhat.search.SearchSummary;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an evidence run.
 *
 * @param logZ the estimate; minus infinity if no draw had weight
 * @param se its standard error; infinite if the draws cannot tell
 * @param method the estimator that made it; {@code AUTO} only before the pilot has run
 * @param reasons what the pilot found and why it chose so, a sentence each
 * @param warnings those of the model and those of the run
 * @param work all evaluations, pilot included
 * @param units the number of independent draws or replicates in the estimate
 * @param ess their effective number
 * @param paretoK the shape of the tail of their weights; NaN where they are too few to fit one
 * @param details what a report plots
 * @param search what was searched and found; null if no search was made, or by a release that kept no account of it
 */
public record EvidenceResult(
        double logZ,
        double se,
        EvidenceMethod method,
        List<String> reasons,
        List<Warning> warnings,
        Work work,
        long units,
        double ess,
        double paretoK,
        Details details,
        @Nullable SearchSummary search)
        implements Serializable {
    /** The estimate after so many evaluations. */
    public record Progress(long evaluations, double logZ, double se) implements Serializable {}

    /**
     * A closer look at a run.
     *
     * @param progress the estimate as the work grew
     * @param replicates log Z from each of at most 64 independent parts of the run
     * @param tailLogWeights the largest log weights less log Z, ascending
     * @param schedule the inverse temperatures; empty without annealing
     */
    public record Details(
            List<Progress> progress, List<Double> replicates, List<Double> tailLogWeights, List<Double> schedule)
            implements Serializable {
        /** Returns these with a constant added to each log Z. */
        public Details plus(double shift) {
            return new Details(
                    progress.stream()
                            .map(at -> new Progress(at.evaluations, at.logZ + shift, at.se))
                            .toList(),
                    replicates.stream().map(logZ -> logZ + shift).toList(),
                    tailLogWeights,
                    schedule);
        }
    }

    public boolean reliable() {
        return Verdict.isReliable(warnings);
    }
}
