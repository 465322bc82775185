package io.zhat.evidence;

import io.zhat.model.Warning;
import java.util.Locale;

/** The warnings of evidence runs. */
final class Doubts {
    private Doubts() {}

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

    static Warning disagreement(Estimate pilot, Estimate result) {
        return new Warning(
                "estimates_disagree",
                "A pilot run gave log Z = " + pilot.describe() + ", well above the estimate of " + result.describe()
                        + ", so the estimate misses part of the mass. Try --method smc, or another seed.",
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

    static Warning modesMissed(int found) {
        return new Warning(
                "modes_missed",
                "The search had found " + found + " modes and was still finding new ones, so log Z is probably too low."
                        + " Remove symmetries by ordering parameters, or use --method smc with a proper prior on each.",
                true);
    }

    static Warning pilotCutShort() {
        return new Warning(
                "pilot_cut_short",
                "The budget ended the pilot before it had searched for modes and tested its proposal, so mass may have"
                        + " been missed. Start again with a larger --max-evaluations or --max-seconds.",
                true);
    }

    static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
