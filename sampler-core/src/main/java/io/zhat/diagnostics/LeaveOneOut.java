package io.zhat.diagnostics;

import io.zhat.Internal;
import io.zhat.simd.PortableMath;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How well one observation is predicted without it, by Pareto-smoothed importance sampling from the full posterior
 * (Vehtari, Gelman and Gabry 2017).
 *
 * @param elpd the log predictive density of the observation, given the others
 * @param penalty how much lower that is than with the observation; its sum is the effective number of parameters
 * @param mcse the Monte Carlo standard error of {@code elpd}
 * @param khat the Pareto shape of the importance weights
 */
@Internal
public record LeaveOneOut(double elpd, double penalty, double mcse, double khat) implements Serializable {
    /** Takes the observation's finite log likelihood as {@code [chain][draw]}. */
    public static LeaveOneOut ofChains(double[][] logLikelihood) {
        double[] all = Samples.joined(logLikelihood);
        double most = Samples.max(all);
        double[] likelihood =
                Arrays.stream(all).map(log -> PortableMath.exp(log - most)).toArray();
        double efficiency = new Sequences(likelihood, logLikelihood.length).ess() / all.length;
        return of(all, new double[all.length], Double.isNaN(efficiency) ? 1 : efficiency);
    }

    /**
     * Takes weighted draws, which it treats as independent. Their ratios also hold the proposal's own misfit: a few stand
     * out from a flat tail, which gives a high k-hat however little the observation matters. So k-hat is at most what draws
     * of equal weight would give.
     */
    public static LeaveOneOut ofWeighted(double[][] logLikelihood, double[][] logWeights) {
        double[] weights = Samples.joined(logWeights);
        double[] all = Samples.joined(logLikelihood);
        Arrays.setAll(all, i -> weights[i] == Double.NEGATIVE_INFINITY ? 0 : all[i]);
        LeaveOneOut found = of(all, weights, 1);
        return new LeaveOneOut(
                found.elpd, found.penalty, found.mcse, Math.min(found.khat, khatOfEqualWeights(all, weights)));
    }

    /** In place of a random resample it takes the weighted quantiles, as many as the draws are worth. */
    private static double khatOfEqualWeights(double[] logLikelihood, double[] logWeights) {
        double logTotal = Samples.logSumExp(logWeights);
        double[] shares = Arrays.stream(logWeights)
                .map(log -> PortableMath.exp(log - logTotal))
                .toArray();
        double[] ratios = new double
                [(int) Math.max(
                        1, 1 / Arrays.stream(shares).map(share -> share * share).sum())];
        int[] order = new Ordering().of(logLikelihood);
        int next = 0;
        double below = shares[order[0]];
        for (int i = 0; i < ratios.length; i++) {
            while (below < (i + 0.5) / ratios.length && next < order.length - 1) {
                below += shares[order[++next]];
            }
            ratios[i] = -logLikelihood[order[next]];
        }
        double khat = Pareto.khat(ratios);
        // A flat tail here is one heavy draw many times over, and says nothing.
        return Double.isFinite(khat) ? khat : Double.POSITIVE_INFINITY;
    }

    private static LeaveOneOut of(double[] logLikelihood, double[] logWeights, double efficiency) {
        double[] ratios = new double[logLikelihood.length];
        Arrays.setAll(ratios, i -> logWeights[i] - logLikelihood[i]);
        Pareto.Smoothed smoothed = Pareto.smooth(ratios, efficiency);
        double[] without = smoothed.logWeights();
        double elpd = logMean(logLikelihood, without);
        double logTotal = Samples.logSumExp(without);
        double relativeVariance = 0;
        for (int i = 0; i < without.length; i++) {
            double logShare = without[i] - logTotal;
            double residual = PortableMath.exp(logShare + logLikelihood[i] - elpd) - PortableMath.exp(logShare);
            relativeVariance += residual * residual;
        }
        double mcse = Math.sqrt(StrictMath.log1p(relativeVariance / efficiency));
        return new LeaveOneOut(elpd, logMean(logLikelihood, logWeights) - elpd, mcse, smoothed.khat());
    }

    private static double logMean(double[] logValues, double[] logWeights) {
        double[] terms = new double[logValues.length];
        Arrays.setAll(terms, i -> logValues[i] + logWeights[i]);
        return Samples.logSumExp(terms) - Samples.logSumExp(logWeights);
    }
}
