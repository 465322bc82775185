package io.zhat.diagnostics;

import io.zhat.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What a sampler's own columns say of one chain after warm-up.
 *
 * @param draws the number of kept draws
 * @param divergences how many of them ended a divergent trajectory
 * @param depthLimitHits how many reached the largest tree depth
 * @param ebfmi the energy Bayesian fraction of missing information (Betancourt 2016), or NaN
 * @param meanLogDensity the mean of {@code lp__}, or NaN
 * @param meanAcceptance the mean of {@code accept_stat__}, or NaN
 */
@Internal
public record ChainHealth(
        int draws, long divergences, long depthLimitHits, double ebfmi, double meanLogDensity, double meanAcceptance)
        implements Serializable {
    /** The columns that {@link #of} reads. */
    public static final List<String> COLUMNS =
            List.of("lp__", "divergent__", "treedepth__", "energy__", "accept_stat__");

    /** Reads one chain's columns by their CmdStan names. Any may be missing. */
    public static ChainHealth of(int draws, Map<String, double[]> columns, int maxDepth) {
        double[] none = {};
        return new ChainHealth(
                draws,
                Arrays.stream(columns.getOrDefault("divergent__", none))
                        .filter(flag -> flag > 0)
                        .count(),
                Arrays.stream(columns.getOrDefault("treedepth__", none))
                        .filter(depth -> depth >= maxDepth)
                        .count(),
                ebfmi(columns.getOrDefault("energy__", none)),
                Samples.mean(columns.getOrDefault("lp__", none)),
                Samples.mean(columns.getOrDefault("accept_stat__", none)));
    }

    private static double ebfmi(double[] energy) {
        double jumps = 0;
        for (int i = 1; i < energy.length; i++) {
            jumps += (energy[i] - energy[i - 1]) * (energy[i] - energy[i - 1]);
        }
        return jumps / (energy.length * Samples.variance(energy));
    }
}
