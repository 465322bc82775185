package io.zhat.direct;

import io.zhat.model.Model;
import io.zhat.model.Warning;
import java.util.List;
import java.util.Set;

/** Carries warnings over from a run for log Z to one that was asked about the parameters. */
public final class Caveats {
    private static final Set<String> ABOUT_Z = Set.of("improper_prior", "truncated_prior", "target_se_not_reached");

    private Caveats() {}

    /** What is wrong only with Z, such as a flat prior or a large error, leaves the draws reliable. */
    public static List<Warning> forDraws(Model model, List<Warning> warnings) {
        List<Warning> ofEvidence = model.evidenceWarnings();
        return warnings.stream()
                .map(warning -> ofEvidence.contains(warning) || ABOUT_Z.contains(warning.code())
                        ? new Warning(warning.code(), warning.message(), false)
                        : warning)
                .toList();
    }

    /** Returns whether a stored run's warning forbids using its draws. */
    public static boolean spoilsDraws(Warning warning) {
        return warning.unreliable() && !ABOUT_Z.contains(warning.code());
    }
}
