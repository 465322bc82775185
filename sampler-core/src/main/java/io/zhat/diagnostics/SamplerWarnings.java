package io.zhat.diagnostics;

import io.zhat.model.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The warnings that follow from a sampler's own columns. */
final class SamplerWarnings {
    private static final double DIVERGENT_SHARE_LIMIT = 0.005;
    private static final double DEEP_SHARE_NOTED = 0.01;
    private static final double EBFMI_NOTED = 0.3;
    private static final int FEWEST_DRAWS_FOR_EBFMI = 100;
    private static final double LOG_DENSITY_GAP = 3;

    private SamplerWarnings() {}

    static List<Warning> of(List<ChainHealth> chains) {
        List<Warning> warnings = new ArrayList<>();
        long draws = chains.stream().mapToLong(ChainHealth::draws).sum();
        if (chains.stream().anyMatch(chain -> chain.divergences() > 0)) {
            warnings.add(divergences(chains, 0, ""));
        }
        long deep = chains.stream().mapToLong(ChainHealth::depthLimitHits).sum();
        if (deep > DEEP_SHARE_NOTED * draws) {
            warnings.add(new Warning(
                    "max_depth",
                    share(deep, draws) + " reached the largest tree depth. That costs time, not correctness. Try"
                            + " --metric dense, rescale the parameters, or raise --max-depth.",
                    false));
        }
        List<Integer> slow = where(chains, c -> c.ebfmi() < EBFMI_NOTED && c.draws() >= FEWEST_DRAWS_FOR_EBFMI);
        if (!slow.isEmpty()) {
            double lowest =
                    slow.stream().mapToDouble(c -> chains.get(c).ebfmi()).min().orElseThrow();
            warnings.add(new Warning(
                    "low_ebfmi",
                    "E-BFMI is below " + EBFMI_NOTED + " in " + names(slow, chains) + " (lowest "
                            + Verdict.fixed(lowest, 2) + "): the energy changes slowly, so the tails may be poorly"
                            + " explored. Reparameterise funnels and heavy tails.",
                    false));
        }
        return warnings;
    }

    /** See {@link Verdict#ofDivergences}. */
    static Warning divergences(List<ChainHealth> chains, long withoutGradient, String place) {
        long draws = chains.stream().mapToLong(ChainHealth::draws).sum();
        long divergences = chains.stream().mapToLong(ChainHealth::divergences).sum();
        boolean severe = divergences > Math.max(1, DIVERGENT_SHARE_LIMIT * draws);
        String message = share(divergences, draws) + " diverged, in "
                + names(where(chains, c -> c.divergences() > 0), chains)
                + (severe
                        ? ". The sampler cannot enter part of the posterior, so the estimates may be biased."
                        : ". So few rarely matter, unless they gather in one place in the report's pair plots.");
        // Most of the divergences decide the advice.
        if (2 * withoutGradient < divergences) {
            message += " Raise --adapt-delta towards 0.99, or reparameterise (non-centred, for a hierarchical model).";
        }
        if (withoutGradient > 0) {
            message += " In " + withoutGradient + " of them the log density was finite but its gradient was not, which"
                    + " smaller steps do not mend. "
                    + (place.isEmpty()
                            ? "Correct the model's gradient."
                            : "Write this so that its derivative is finite:\n" + place);
        }
        return new Warning(Verdict.DIVERGENCES, message, severe);
    }

    /** Returns a sentence on chains whose log density lies clearly apart, or nothing. */
    static String lowChains(List<ChainHealth> chains) {
        double[] levels =
                chains.stream().mapToDouble(ChainHealth::meanLogDensity).toArray();
        if (levels.length < 2 || !Double.isFinite(Samples.mean(levels))) {
            return "";
        }
        List<Integer> few = Disagreement.smallerGroup(levels);
        double own = few.stream().mapToDouble(c -> levels[c]).average().orElseThrow();
        double gap = (own - Samples.mean(levels)) * levels.length / (levels.length - few.size());
        if (Math.abs(gap) < LOG_DENSITY_GAP) {
            return "";
        }
        return " The log density is " + Disagreement.number(Math.abs(gap), 0) + (gap < 0 ? " lower" : " higher")
                + " in " + Disagreement.names(few) + " than in the rest.";
    }

    private static List<Integer> where(List<ChainHealth> chains, Predicate<ChainHealth> test) {
        return IntStream.range(0, chains.size())
                .filter(c -> test.test(chains.get(c)))
                .boxed()
                .toList();
    }

    private static String names(List<Integer> some, List<ChainHealth> all) {
        return some.size() == all.size() && all.size() > 1 ? "every chain" : Disagreement.names(some);
    }

    private static String share(long count, long draws) {
        return count + " of " + draws + " draws (" + Verdict.fixed(100.0 * count / draws, 2) + "%)";
    }
}
