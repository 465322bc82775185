package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;

/** Metropolis-Hastings with a user's proposal (Hastings 1970). */
@Internal
public final class MetropolisHastings {
    private MetropolisHastings() {}

    /** Returns the method, for {@link ChainSettings#of}. */
    public static Kernel.Factory of(MarkovProposal proposal) {
        return (target, settings) -> {
            double[] proposed = new double[target.dimension()];
            return (position, random, report) -> {
                double[] point = position.point();
                proposal.draw(point, random, proposed);
                double logDensity = target.density().logDensity(proposed);
                double logRatio = logDensity - position.logDensity();
                if (Double.isFinite(logRatio)) {
                    logRatio += proposal.logDensity(proposed, point) - proposal.logDensity(point, proposed);
                }
                if (accepts(logRatio, random, report)) {
                    position.moveTo(proposed, logDensity);
                }
            };
        };
    }

    /** Reports the probability min(1, exp logRatio), which is 0 for NaN, and returns true with that probability. */
    static boolean accepts(double logRatio, RandomStream random, Transition report) {
        double probability = logRatio >= 0 ? 1 : logRatio < 0 ? PortableMath.exp(logRatio) : 0;
        report.setAcceptance(probability);
        return random.nextDouble() < probability;
    }
}
