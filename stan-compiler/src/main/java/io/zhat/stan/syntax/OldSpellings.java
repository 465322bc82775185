package io.zhat.stan.syntax;

import io.zhat.model.Warning;
import io.zhat.stan.source.Span;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the spellings that Stan has since dropped, for a single warning. */
public final class OldSpellings {
    private final Map<String, String> found = new LinkedHashMap<>();

    public void note(Span span, String old, String present) {
        found.computeIfAbsent(
                old, unused -> old + " (" + span.source().name() + ":" + span.line() + ") is now " + present);
    }

    public List<Warning> warnings() {
        return found.isEmpty()
                ? List.of()
                : List.of(new Warning(
                        "old_syntax",
                        "The program has spellings that run here, but no longer in Stan: "
                                + String.join("; ", found.values()) + ".",
                        false));
    }
}
