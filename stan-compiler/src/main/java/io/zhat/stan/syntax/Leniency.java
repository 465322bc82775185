package io.zhat.stan.syntax;

import io.zhat.model.Warning;
import io.zhat.stan.source.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects what Stan would refuse in a program that runs here all the same. */
public final class Leniency {
    /** The code of the warning for a fault that no version of Stan accepts. */
    public static final String INVALID = "invalid_stan";

    private final Map<String, String> oldSpellings = new LinkedHashMap<>();
    private final Set<Warning> faults = new LinkedHashSet<>();

    /** Notes a spelling that Stan has since dropped. All of them make a single warning. */
    public void oldSpelling(Span span, String old, String present) {
        oldSpellings.computeIfAbsent(
                old, unused -> old + " (" + span.source().name() + ":" + span.line() + ") is now " + present);
    }

    /** Notes a fault with which a release of zhat ran the program. Its runs must go on, so only {@code check} refuses it. */
    public void tolerate(Span span, String fault) {
        faults.add(new Warning(INVALID, span.describe("Stan refuses this: " + fault), false));
    }

    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(faults);
        if (!oldSpellings.isEmpty()) {
            warnings.add(new Warning(
                    "old_syntax",
                    "The program has spellings that run here, but no longer in Stan: "
                            + String.join("; ", oldSpellings.values()) + ".",
                    false));
        }
        return warnings;
    }
}
