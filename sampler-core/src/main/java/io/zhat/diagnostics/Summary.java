package io.zhat.diagnostics;

import io.zhat.model.PartNames;
import java.io.Serializable;

/**
 * What the draws say of one scalar. A number that is undefined is NaN.
 *
 * @param name such as {@code beta[1,2]}
 * @param mean the mean of the draws
 * @param sd their standard deviation
 * @param mcseMean the Monte Carlo standard error of the mean
 * @param q5 the 5% quantile
 * @param q50 the median
 * @param q95 the 95% quantile
 * @param rhat the rank-normalised split R-hat
 * @param essBulk the effective sample size for the centre of the distribution
 * @param essTail the effective sample size for the 5% and 95% quantiles
 * @param nestedRhat the nested R-hat, where many chains ran in superchains
 * @param tailShape the Pareto shape of the heavier tail, fitted only where a few draws dominate the spread
 * @param hardTailError the relative error of the sd, only where it is set by a tail in which the sampler's steps fail
 * @param disagreement which chains differ and how, where R-hat is high; otherwise empty
 */
public record Summary(
        String name,
        double mean,
        double sd,
        double mcseMean,
        double q5,
        double q50,
        double q95,
        double rhat,
        double essBulk,
        double essTail,
        double nestedRhat,
        double tailShape,
        double hardTailError,
        String disagreement)
        implements Serializable {
    private static final double NONE = Double.NaN;

    /** Returns a summary for draws of which only these are known. */
    public static Summary ofMoments(String name, double mean, double sd, double mcseMean) {
        return new Summary(name, mean, sd, mcseMean, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, "");
    }

    static Summary undefined(String name) {
        return ofMoments(name, NONE, NONE, NONE);
    }

    static Summary constant(String name, double value) {
        return new Summary(name, value, 0, NONE, value, value, value, NONE, NONE, NONE, NONE, NONE, NONE, "");
    }

    /** Returns the name without its indexes. */
    public String variable() {
        return PartNames.variableOf(name);
    }

    /** Returns whether the draws differ by more than rounding, as the diagonal of a correlation matrix does not. */
    public boolean varies() {
        return Double.isFinite(sd) ? sd > 1e-14 * Math.abs(mean) : q5 < q95;
    }
}
