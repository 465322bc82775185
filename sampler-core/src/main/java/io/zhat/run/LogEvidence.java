package io.zhat.run;

import io.zhat.evidence.Comparison;
import io.zhat.model.BadInputException;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * An estimate of log Z, as any method that has one gives it.
 *
 * @param observations the model's digest of them
 * @param correction the constant that the model's prior lacks
 * @param normalised whether {@code logZ} includes that
 */
public record LogEvidence(
        double logZ,
        double se,
        String method,
        Optional<String> observations,
        Optional<PriorCorrection> correction,
        boolean normalised) {
    /** Returns the correction, if {@code logZ} is still without it. */
    public Optional<PriorCorrection> pending() {
        return correction.filter(unused -> !normalised);
    }

    /** Returns the estimate for the normalised prior. */
    public LogEvidence corrected() {
        return pending()
                .map(by -> new LogEvidence(
                        logZ + by.value(), StrictMath.hypot(se, by.se()), method, observations, correction, true))
                .orElse(this);
    }

    /** Returns what was added to the estimator's own log Z. */
    public double shift() {
        return correction
                .filter(unused -> normalised)
                .map(PriorCorrection::value)
                .orElse(0.0);
    }

    /** Returns the warnings that hold for this figure: without those of the prior's constant, once it is included. */
    public List<Warning> unanswered(List<Warning> warnings) {
        return warnings.stream()
                .filter(warning -> !(normalised && warning.code().equals(PriorCorrection.WARNING)))
                .toList();
    }

    /** Returns a run as a comparison of models takes it, with its prior normalised. Refuses one that has no log Z. */
    public static Comparison.Run toCompare(String run, Optional<LogEvidence> evidence, List<Warning> warnings) {
        LogEvidence stored = evidence.orElseThrow(
                () -> new BadInputException(run + " has no estimate of log Z; make one with `zhat evidence`"));
        LogEvidence found = stored.corrected();
        List<Warning> all = new ArrayList<>(found.unanswered(warnings));
        stored.pending()
                .map(by -> String.format(
                        Locale.ROOT,
                        "The prior of %s lacks a constant, so %.4f was added to its log Z of %.4f.",
                        run,
                        by.value(),
                        stored.logZ))
                .ifPresent(message -> all.add(new Warning(Comparison.PRIOR_CORRECTED, message, false)));
        return new Comparison.Run(run, found.logZ, found.se, found.observations, all);
    }
}
