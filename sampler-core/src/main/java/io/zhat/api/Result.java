package io.zhat.api;

import io.zhat.diagnostics.Verdict;
import io.zhat.model.Warning;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What every result has: its seed, and the verdict of its diagnostics. */
public abstract sealed class Result permits Fit, Evidence, Laplace, Maximum {
    private final long seed;
    private final List<Warning> warnings;

    Result(long seed, List<Warning> warnings) {
        this.seed = seed;
        this.warnings = warnings.stream().distinct().toList();
    }

    /** Returns the seed with which {@link Zhat#withSeed} repeats this result, bit for bit. */
    public final long seed() {
        return seed;
    }

    /** Returns what the diagnostics found, and what to do about it. */
    public final List<Warning> warnings() {
        return warnings;
    }

    /** Returns false if some warning says that the numbers should not be used. */
    public final boolean isReliable() {
        return Verdict.isReliable(warnings);
    }

    final String withWarnings(Stream<String> lines) {
        return Stream.concat(
                        lines,
                        warnings.stream()
                                .map(warning ->
                                        (warning.unreliable() ? "Not reliable: " : "Note: ") + warning.message()))
                .collect(Collectors.joining("\n"));
    }
}
