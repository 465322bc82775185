package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.Warning;
import java.util.ArrayList;
import java.util.List;

/** What a pilot has learnt that the result must carry. */
final class PilotLog {
    /** The pilot's own estimates, which the final one must not fall short of. */
    final List<LogZ> lowerBounds = new ArrayList<>();

    final List<String> reasons = new ArrayList<>();
    final List<Warning> warnings = new ArrayList<>();

    /** Adds a sentence for the user. */
    void say(String format, Object... values) {
        reasons.add(EvidenceWarnings.text(format, values));
    }

    boolean isReliable() {
        return Verdict.isReliable(warnings);
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    static String wideName(Model model) {
        return Prior.isCompleteIn(model) ? "the prior" : "a wide distribution";
    }
}
