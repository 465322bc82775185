package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.importance.ReferenceSampler;
import io.zhat.simd.PortableMath;
import java.util.Optional;

/**
 * An estimator that tuned itself by runs from the prior, which are a search of their own.
 *
 * @param estimate what those runs found, which the final estimate must not fall short of
 * @param draws their points of the posterior
 * @param reason what was done, for the user
 */
record Tuned(Estimator estimator, LogZ estimate, Population draws, String reason) {
    /** A draw at which a fresh fit is 100 times the given one is in no tail of that, but in a mode that it lacks. */
    private static final double LOG_UNCOVERED = PortableMath.log(100);

    /** Less than this share of the draws changes log Z by less than any usual target. */
    private static final double NEGLIGIBLE = 0.01;

    /** Returns the number of tuning runs. Two are the fewest that can disagree. */
    static int runs(double effort) {
        return (int) Math.max(2, Math.round(2 * effort));
    }

    /** Returns the mean of the runs' log Z. So few may agree by chance, so their spread counts only where it is larger. */
    static LogZ mean(double[] logZs, double variance) {
        double spread = logZs.length < 2 ? 0 : Samples.variance(logZs);
        return new LogZ(Samples.mean(logZs), Math.sqrt(Math.max(spread, variance) / logZs.length));
    }

    /**
     * Returns a reference that covers the draws too, if {@code fitted} does not.
     *
     * @param fitted the pilot's fit, or {@code wide} if it has none
     */
    Optional<Reference> refit(Reference wide, Reference fitted) {
        Optional<Mixture> fresh = MixtureFit.of(draws);
        if (fitted.equals(wide)) {
            return fresh.map(Reference::of);
        }
        ReferenceSampler old = fitted.newFittedSampler();
        return fresh.filter(fit -> {
                    ReferenceSampler own = Reference.of(fit).newFittedSampler();
                    return draws.mean(at -> own.logDensity(at) - old.logDensity(at) > LOG_UNCOVERED ? 1 : 0)
                            > NEGLIGIBLE;
                })
                // A product of several mixtures has no room for a component over all coordinates.
                .map(fit ->
                        fitted.factors().size() == 1 ? fitted.factors().get(0).with(fit, 0.5) : fit)
                .map(Reference::of);
    }
}
