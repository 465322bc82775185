package io.zhat.stan.prior;

import io.zhat.stan.eval.PriorTrace;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** The normaliser that one parameter's prior lacks: by how much that changes log Z at each of a few draws. */
final class MissingNormaliser {
    /** Shifts that differ by less than this differ by rounding alone. */
    private static final double ROUNDING = 1e-6;

    /** A simulated share this rough rests on some 400 hits; with fewer its error is no longer normal. */
    private static final double GREATEST_SE = 0.05;

    final Site site;

    /** The prior's statement, or null for the flat density of a bounded type. */
    final PriorTrace.@Nullable Score score;

    final double[] shift;

    /** The standard error of a shift that was found by simulation, and otherwise 0. */
    double se;

    /** Whether the shift may be wrong: it was simulated at one draw only, or the model may have added a part of it. */
    boolean doubtful;

    MissingNormaliser(Site site, PriorTrace.@Nullable Score score, int draws) {
        this.site = site;
        this.score = score;
        shift = new double[draws];
    }

    DoubleSummaryStatistics shifts() {
        return Arrays.stream(shift).filter(Double::isFinite).summaryStatistics();
    }

    boolean isConstant() {
        return shifts().getMax() - shifts().getMin() < ROUNDING;
    }

    /** Returns whether zhat can make up for it with one number. */
    boolean isKnown() {
        return isConstant() && shifts().getCount() > 1 && !doubtful && se <= GREATEST_SE;
    }
}
