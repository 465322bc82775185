package io.zhat.evidence;

import io.zhat.model.Warning;
import io.zhat.search.SearchSummary;
import java.math.BigDecimal;
import java.util.Locale;

/** The warnings of evidence runs. */
final class EvidenceWarnings {
    /** One more round of the search would be so many times as large. */
    private static final int SUGGESTED_EFFORT = 4;

    private EvidenceWarnings() {}

    static Warning targetNotReached(double se, double target) {
        return new Warning(
                "target_se_not_reached",
                text(
                        "The run ended at a standard error of %.3g, short of the target of %.3g. Raise --max-evaluations or"
                                + " --max-seconds, unless another warning says that more work will not help.",
                        se, target),
                false);
    }

    static Warning fewUnits(double effective) {
        return new Warning(
                "low_ess",
                text(
                        "The estimate rests on only about %.0f independent draws or replicates, too few for its standard"
                                + " error to hold. Raise the budget, or try --method smc.",
                        effective),
                true);
    }

    static Warning disagreement(LogZ pilot, LogZ result) {
        return new Warning(
                "estimates_disagree",
                "A pilot run gave log Z = " + pilot.describe() + ", well above the estimate of " + result.describe()
                        + ", so the estimate misses part of the mass. Raise --effort, or try --method tempering or nested.",
                true);
    }

    static Warning infinite(String direction) {
        return new Warning(
                "infinite_integral",
                "The density does not fall off fast enough along " + direction + ", so its integral looks infinite and"
                        + " log Z has no meaning. Give every parameter a proper prior.",
                true);
    }

    static Warning unsettled() {
        return new Warning(
                "not_settled",
                "Each pilot run found more mass than the one before, so log Z is probably too low, or infinite. Check"
                        + " that every parameter has a proper prior, or reparameterise the model.",
                true);
    }

    static Warning modesMissed(SearchSummary search) {
        return new Warning(
                "modes_missed",
                text(
                        "Two independent searches for modes did not find the same mass, or were still finding more, so log Z"
                                + " may be too low. Resume with --effort %s, or give a point in each mode that you know with --init.",
                        BigDecimal.valueOf(SUGGESTED_EFFORT * search.effort())
                                .stripTrailingZeros()
                                .toPlainString()),
                true);
    }

    static Warning noChains() {
        return inconclusive(
                "Neither annealing from the prior nor Markov chains could be run to the end, so mass that has no peak may have been missed.");
    }

    static Warning nothingToFit() {
        return inconclusive(
                "The search found no mode and no draws to fit a proposal to, so most of the mass may have been missed.");
    }

    private static Warning inconclusive(String what) {
        return new Warning(
                "search_inconclusive", what + " Give a point that has mass with --init, or raise --effort.", true);
    }

    static Warning pilotCutShort() {
        return new Warning(
                "pilot_cut_short",
                "The budget ended the pilot before it had searched for modes and tested its proposal, so mass may have"
                        + " been missed. Resume with a larger --max-evaluations, or start again with a larger --max-seconds.",
                true);
    }

    static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
