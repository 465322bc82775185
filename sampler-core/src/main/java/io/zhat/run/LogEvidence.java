package io.zhat.run;

import io.zhat.evidence.Comparison;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import java.util.List;
import java.util.Optional;

/**
 * An estimate of log Z, as any method that has one gives it.
 *
 * @param observations the model's digest of them
 */
public record LogEvidence(double logZ, double se, String method, Optional<String> observations) {
    /** Returns a run as a comparison of models takes it, and refuses one that has no log Z. */
    public static Comparison.Run toCompare(String run, Optional<LogEvidence> evidence, List<Warning> warnings) {
        return evidence.map(found -> new Comparison.Run(run, found.logZ, found.se, found.observations, warnings))
                .orElseThrow(
                        () -> new BadInputException(run + " has no estimate of log Z; make one with `zhat evidence`"));
    }
}
