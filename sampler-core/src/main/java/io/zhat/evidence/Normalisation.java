package io.zhat.evidence;

import io.zhat.model.Model;
import java.util.Locale;
import java.util.stream.Stream;

/** Turns the integral of a model's density, which is what estimators find, into the log Z that is reported. */
final class Normalisation {
    private Normalisation() {}

    static EvidenceResult of(EvidenceResult integral, Model model) {
        double shift = -model.logAuxiliaryIntegral();
        if (shift == 0) {
            return integral;
        }
        String reason = String.format(
                Locale.ROOT,
                "Log Z adds %.4f to these figures, to leave out the radial factor of unit vectors.",
                shift);
        return new EvidenceResult(
                integral.logZ() + shift,
                integral.se(),
                integral.method(),
                Stream.concat(integral.reasons().stream(), Stream.of(reason)).toList(),
                integral.warnings(),
                integral.work(),
                integral.units(),
                integral.ess(),
                integral.paretoK(),
                integral.details().plus(shift),
                integral.search());
    }
}
