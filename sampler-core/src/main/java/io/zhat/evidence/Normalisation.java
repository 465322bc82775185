package io.zhat.evidence;

import io.zhat.model.Model;
import java.util.List;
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
        EvidenceResult.Details details = integral.details();
        List<EvidenceResult.Progress> progress = details.progress().stream()
                .map(at -> new EvidenceResult.Progress(at.evaluations(), at.logZ() + shift, at.se()))
                .toList();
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
                new EvidenceResult.Details(
                        progress,
                        details.replicates().stream().map(logZ -> logZ + shift).toList(),
                        details.tailLogWeights(),
                        details.schedule()),
                integral.search());
    }
}
