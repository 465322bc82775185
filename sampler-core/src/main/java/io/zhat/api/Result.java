package io.zhat.api;

import io.zhat.diagnostics.Verdict;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every result has: its seed, and the verdict of its diagnostics. */
public abstract sealed class Result permits Fit, Evidence, Laplace, Maximum {
    private final long seed;
    private final List<Warning> warnings;
    private final @Nullable String folder;

    Result(RunResult run) {
        this(run.specification().seed(), run.warnings(), (String) run.fields().get("run"));
    }

    Result(long seed, List<Warning> warnings, @Nullable String folder) {
        this.folder = folder;
        this.seed = seed;
        this.warnings = warnings.stream().distinct().toList();
    }

    /** Returns the seed with which {@link Zhat#withSeed} repeats this result, bit for bit. */
    public final long seed() {
        return seed;
    }

    /** Returns the run folder, if one was written. */
    public final Optional<String> folder() {
        return Optional.ofNullable(folder);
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
