package io.zhat.direct;

import io.zhat.model.Model;
import io.zhat.model.Warning;
import java.util.List;

/** Carries warnings over from a run for log Z to one that was asked about the parameters. */
public final class Caveats {
    private Caveats() {}

    /** What is wrong only with Z, such as a flat prior or a large error, leaves the draws reliable. */
    public static List<Warning> forDraws(Model model, List<Warning> warnings) {
        List<Warning> ofEvidence = model.evidenceWarnings();
        return warnings.stream()
                .map(warning -> ofEvidence.contains(warning) || warning.code().equals("target_se_not_reached")
                        ? new Warning(warning.code(), warning.message(), false)
                        : warning)
                .toList();
    }
}
