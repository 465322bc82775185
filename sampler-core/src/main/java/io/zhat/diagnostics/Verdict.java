package io.zhat.diagnostics;

import io.zhat.Internal;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.simd.PortableMath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Turns diagnostics into warnings that say what to do. docs/diagnostics.md gives the reasons for the thresholds. */
@Internal
public final class Verdict {
    /** The code of the warning on divergences. */
    public static final String DIVERGENCES = "divergences";

    /** An R-hat above this is worth a look. */
    public static final double RHAT_NOTED = 1.01;

    /** An effective sample size below this is worth a look. */
    public static final double ESS_NOTED = 400;

    static final String TEMPERING =
            "To sample all modes in proportion, run: zhat sample MODEL --data DATA --method tempering";

    private static final double RHAT_LIMIT = 1.05;
    private static final double ESS_LIMIT = 100;
    private static final double HEAVY_TAIL = 0.5;

    private final List<Summary> all;
    private final List<Summary> varying;
    private final Map<String, Integer> sizes = new HashMap<>();
    private final List<Warning> warnings = new ArrayList<>();

    private Verdict(List<Summary> summaries) {
        all = summaries;
        varying = summaries.stream().filter(Summary::varies).toList();
        varying.forEach(summary -> sizes.merge(summary.variable(), 1, Integer::sum));
    }

    /**
     * Returns the warning on divergences, for a caller who knows more than the draws tell.
     *
     * @param withoutGradient how many ended where only the gradient was not finite
     * @param place the model's explanation of one such point, or empty
     */
    public static Warning ofDivergences(List<ChainHealth> chains, long withoutGradient, String place) {
        return SamplerWarnings.divergences(chains, withoutGradient, place);
    }

    /** Returns whether none of the warnings forbids using the result. */
    public static boolean isReliable(List<Warning> warnings) {
        return warnings.stream().noneMatch(Warning::unreliable);
    }

    /**
     * Judges Markov chains.
     *
     * @param variables tells which summaries are of parameters; empty if that is not known
     * @param chains one for each chain
     */
    public static List<Warning> ofChains(List<Summary> summaries, List<Variable> variables, List<ChainHealth> chains) {
        Verdict verdict = new Verdict(summaries);
        boolean nested = summaries.stream().anyMatch(summary -> !Double.isNaN(summary.nestedRhat()));
        if (!nested || chains.isEmpty() || !Superchains.areShort(chains.get(0).draws())) {
            verdict.checkRhat(chains);
        }
        verdict.checkNestedRhat();
        verdict.checkEss("Take more draws (a larger --draws, which resume can add), or reparameterise the model.");
        verdict.warnings.addAll(SamplerWarnings.of(chains));
        verdict.checkHardTails(parameters(variables));
        verdict.checkValues(parameters(variables));
        return List.copyOf(verdict.warnings);
    }

    /** Judges the summaries of weighted or independent draws. Weights have a check of their own in {@link #ofWeights}. */
    public static List<Warning> ofDraws(List<Summary> summaries, List<Variable> variables) {
        Verdict verdict = new Verdict(summaries);
        verdict.checkEss("Take more draws with a larger --draws.");
        verdict.checkValues(parameters(variables));
        return List.copyOf(verdict.warnings);
    }

    /** Judges importance weights by their {@link Pareto#khat}. */
    public static List<Warning> ofWeights(double khat, long draws) {
        double limit = Pareto.limit(draws);
        if (khat <= limit) {
            return List.of();
        }
        return List.of(new Warning(
                "pareto_k",
                "A few draws carry most of the weight (Pareto k-hat " + fixed(khat, 2) + ", limit " + fixed(limit, 2)
                        + "), so the estimates and their errors may be far off. The proposal misses part of the"
                        + " target, or the target's integral is infinite. Check the priors, or try --method smc.",
                true));
    }

    /**
     * The worst of many elements is worse by chance alone, so limits give way by a step for each factor of ten in a
     * container's size beyond ten. A scalar beside a large container is still held to the full standard.
     */
    private double leeway(Summary summary) {
        return Math.max(0, Math.min(4, StrictMath.log10(sizes.getOrDefault(summary.variable(), 1)) - 1));
    }

    private void checkRhat(List<ChainHealth> chains) {
        List<Summary> severe = select(s -> s.rhat() > RHAT_LIMIT + 0.01 * leeway(s) || isFrozenApart(s));
        List<Summary> noted = severe.isEmpty() ? select(s -> s.rhat() > RHAT_NOTED + 0.005 * leeway(s)) : severe;
        if (noted.isEmpty()) {
            return;
        }
        Summary worst = Collections.max(noted, Comparator.comparingDouble(Summary::rhat));
        String found = "R-hat is " + fixed(worst.rhat(), 3) + " for " + worst.name() + others(noted)
                + (worst.disagreement().isEmpty() ? "." : ": " + worst.disagreement() + ".");
        String message = severe.isEmpty()
                ? found + " That is a little above " + RHAT_NOTED + "; more draws (--draws) should settle it."
                : "The chains disagree. " + found + SamplerWarnings.lowChains(chains)
                        + " Run a longer --warmup and more --draws. If chains stay apart, the posterior has several"
                        + " modes or is not identified. " + TEMPERING;
        warnings.add(new Warning("rhat", message, !severe.isEmpty()));
    }

    /** Two values in equal shares fold to one, which leaves R-hat undefined however the chains divide them. */
    private static boolean isFrozenApart(Summary summary) {
        return Double.isNaN(summary.rhat()) && !summary.disagreement().isEmpty() && summary.essBulk() < ESS_LIMIT;
    }

    private void checkNestedRhat() {
        List<Summary> high = select(s -> s.nestedRhat() > Math.min(1.1, Superchains.limit(s.essBulk())));
        if (!high.isEmpty()) {
            Summary worst = Collections.max(high, Comparator.comparingDouble(Summary::nestedRhat));
            warnings.add(new Warning(
                    "nested_rhat",
                    "The chains still remember where they started: nested R-hat is " + fixed(worst.nestedRhat(), 3)
                            + " for " + worst.name() + others(high)
                            + ". Run a longer --warmup; with few draws in all, chance"
                            + " alone can also give this. If it stays high, the posterior has several modes. "
                            + TEMPERING,
                    true));
        }
    }

    private void checkEss(String advice) {
        // A summary without a median holds moments only, and has no effective sample size to judge.
        Predicate<Summary> unknown = s -> Double.isNaN(s.essBulk()) && Double.isFinite(s.sd() + s.q50());
        List<Summary> severe = select(s -> {
            double limit = ESS_LIMIT - 10 * leeway(s);
            return centralEss(s) < limit || s.essTail() < limit / 2 || unknown.test(s);
        });
        List<Summary> noted = severe.isEmpty() ? select(s -> leastEss(s) < ESS_NOTED - 50 * leeway(s)) : severe;
        boolean single =
                all.stream().anyMatch(s -> Double.isNaN(s.sd()) && Double.isFinite(s.mean()) && s.q5() == s.q95());
        if (single || noted.stream().anyMatch(unknown)) {
            warnings.add(new Warning("low_ess", "There are too few draws to tell their error. " + advice, true));
        } else if (!noted.isEmpty()) {
            Summary worst = Collections.min(noted, Comparator.comparingDouble(Verdict::leastEss));
            warnings.add(new Warning(
                    "low_ess",
                    lowEss(worst, severe.isEmpty() ? ESS_NOTED : ESS_LIMIT) + " for " + worst.name() + others(noted)
                            + (severe.isEmpty()
                                    ? ", so quantiles and errors are rough. "
                                    : ", too few to trust the estimates or their errors. ")
                            + advice,
                    !severe.isEmpty()));
        }
    }

    /** Quotes a number of the table, unless only the ESS of the mean, which the table lacks, is below the limit. */
    private static String lowEss(Summary worst, double limit) {
        boolean tail = worst.essTail() < worst.essBulk();
        double listed = tail ? worst.essTail() : worst.essBulk();
        return listed < limit
                ? "The " + (tail ? "tail " : "") + "effective sample size is only " + fixed(listed, 0)
                : "The effective sample size of the mean, (sd / mcse)^2, is only " + fixed(centralEss(worst), 0);
    }

    private static double leastEss(Summary summary) {
        return summary.essTail() < centralEss(summary) ? summary.essTail() : centralEss(summary);
    }

    /** Ranks can mix faster than the values do, so the ESS of the mean counts too, unless there may be no mean. */
    private static double centralEss(Summary summary) {
        double ofMean = PortableMath.pow(summary.sd() / summary.mcseMean(), 2);
        return ofMean < summary.essBulk() && !(summary.tailShape() > HEAVY_TAIL) ? ofMean : summary.essBulk();
    }

    /** The limits are those of the ESS: n draws of a normal give its sd with a relative error of 1 / sqrt(2 n). */
    private void checkHardTails(Set<String> parameters) {
        ToDoubleFunction<Summary> ess = s -> 0.5 / (s.hardTailError() * s.hardTailError());
        List<Summary> severe =
                select(s -> parameters.contains(s.variable()) && ess.applyAsDouble(s) < ESS_LIMIT - 10 * leeway(s));
        List<Summary> noted =
                severe.isEmpty() ? select(s -> ess.applyAsDouble(s) < ESS_NOTED - 50 * leeway(s)) : severe;
        if (!noted.isEmpty()) {
            Summary worst = Collections.min(noted, Comparator.comparingDouble(ess));
            warnings.add(new Warning(
                    "hard_tail",
                    "The sampler's steps fail in the long tail of " + worst.name() + others(noted)
                            + ", so the chains may have seen too little of it. The sd is uncertain by "
                            + fixed(100 * worst.hardTailError(), 0)
                            + "% or more, and the mean by more than its stated error;"
                            + " the median suffers least. Raise --adapt-delta towards 0.99, or tighten the prior.",
                    !severe.isEmpty()));
        }
    }

    private static Set<String> parameters(List<Variable> variables) {
        return Variable.parametersOf(variables).stream().map(Variable::name).collect(Collectors.toSet());
    }

    private void checkValues(Set<String> parameters) {
        List<Summary> sampled =
                all.stream().filter(s -> parameters.contains(s.variable())).toList();
        if (!sampled.isEmpty() && sampled.stream().allMatch(s -> s.sd() == 0)) {
            warnings.add(new Warning(
                    "stuck",
                    "No parameter ever moved. Check that the density is finite around the start, or give another with --init.",
                    true));
        }
        List<Summary> broken =
                all.stream().filter(s -> !Double.isFinite(s.mean())).toList();
        if (!broken.isEmpty()) {
            Optional<Summary> parameter = broken.stream()
                    .filter(s -> parameters.contains(s.variable()))
                    .findFirst();
            warnings.add(new Warning(
                    "not_finite",
                    "Some draws are NaN or infinite for "
                            + parameter.orElse(broken.get(0)).name() + others(broken)
                            + ". Look for an overflow, or for an element that is never assigned.",
                    parameter.isPresent()));
        }
        List<Summary> heavy = select(s -> s.tailShape() > HEAVY_TAIL);
        if (!heavy.isEmpty()) {
            Summary worst = Collections.max(heavy, Comparator.comparingDouble(Summary::tailShape));
            warnings.add(new Warning(
                    "heavy_tails",
                    "The tails are very heavy (Pareto shape " + fixed(worst.tailShape(), 2) + ") for " + worst.name()
                            + others(heavy) + ". The mean and sd may not exist: use the median and the quantiles.",
                    false));
        }
    }

    private List<Summary> select(Predicate<Summary> test) {
        return varying.stream().filter(test).toList();
    }

    private static String others(List<Summary> affected) {
        return affected.size() == 1 ? "" : " (the worst of " + affected.size() + ")";
    }

    static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "undefined" : "infinite";
        }
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }
}
