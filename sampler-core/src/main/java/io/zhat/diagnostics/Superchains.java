package io.zhat.diagnostics;

import io.zhat.Internal;
import java.util.Arrays;

/**
 * Many short chains, each too short to be judged alone (Margossian et al. 2024). They run in groups, the superchains,
 * whose members share a starting point. Nested R-hat asks whether the groups have forgotten where they started.
 */
@Internal
public final class Superchains {
    private static final int FEWEST_CHAINS = 64;
    private static final int COUNT = 16;
    private static final int FEWEST_DRAWS_ALONE = 200;

    private Superchains() {}

    /** Returns how many superchains a run has, or 0. Chain c, counted from 0, belongs to superchain c mod that. */
    public static int count(int chains) {
        return chains < FEWEST_CHAINS ? 0 : COUNT;
    }

    /** Returns whether chains in superchains are so short that only their ensemble can be judged. */
    static boolean areShort(int draws) {
        return draws < FEWEST_DRAWS_ALONE;
    }

    static double nestedRhat(Sequences chains, int superchains) {
        double[] means = new double[superchains];
        double within = 0;
        for (int group = 0; group < superchains; group++) {
            double[] members = members(chains.means, group, superchains);
            means[group] = Samples.mean(members);
            within += members.length > 1 ? Samples.variance(members) : 0;
            within += chains.length() > 1 ? Samples.mean(members(chains.variances, group, superchains)) : 0;
        }
        return Math.sqrt(1 + Samples.variance(means) * superchains / within);
    }

    private static double[] members(double[] ofChains, int group, int superchains) {
        double[] members = new double[(ofChains.length - group + superchains - 1) / superchains];
        Arrays.setAll(members, i -> ofChains[group + i * superchains]);
        return members;
    }

    /**
     * Returns the largest nested R-hat that passes. Converged superchains of effective size n give a square of 1 + F / n,
     * where F is a chi-square over its 15 degrees of freedom and exceeds 4 with probability 2.5e-7.
     */
    static double limit(double ess) {
        return Math.max(1.01, Math.sqrt(1 + 4 * COUNT / ess));
    }
}
