package io.zhat.summary;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.diagnostics.Summary;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.model.Warning;
import io.zhat.run.RunFolder;
import io.zhat.store.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds out from a run's result how its draws depend on each other. */
public final class RunDraws {
    /** Stan's and ours, where a file does not say. */
    public static final int DEFAULT_MAX_DEPTH = 10;

    private RunDraws() {}

    /** Takes {@code result} as read from {@code run}. */
    public static Draws of(RunFolder run, JsonNode result) {
        StoredDraws stored = run.draws();
        // Whatever made weighted draws, its batches are independent of each other.
        Draws.Kind unstated =
                stored.layout().sampler().contains(DrawsLayout.LOG_WEIGHT) ? Draws.Kind.REPLICATES : Draws.Kind.CHAINS;
        String stated = sampler(result).path("kind").asText();
        return new Draws(
                stored,
                Stream.of(Draws.Kind.values())
                        .filter(kind -> kind.name().equalsIgnoreCase(stated))
                        .findFirst()
                        .orElse(unstated),
                sampler(result).path("max_depth").asInt(DEFAULT_MAX_DEPTH));
    }

    /**
     * Summarises a run's chains again. What only the run itself could know stays as its result has it: summaries of
     * weighted draws and of variables that were not stored, and warnings on the model.
     */
    public static Findings findings(RunFolder run, Workers workers) {
        JsonNode result = run.hasDraws() && !run.isFinished() ? Json.object() : run.result();
        List<Summary> recorded = SummaryJson.read(result.path("variables"));
        Draws draws = run.hasDraws() ? of(run, result) : null;
        if (draws == null || (run.isFinished() && !isOfChains(result))) {
            return new Findings(recorded, List.of(), warnings(result));
        }
        Findings fresh = Summaries.of(draws, workers);
        Map<String, Summary> variables = new LinkedHashMap<>();
        Stream.concat(recorded.stream(), fresh.variables().stream())
                .forEach(summary -> variables.put(summary.name(), summary));
        // A recorded warning may be about variables that were not stored, so a milder one does not replace it.
        Stream<Warning> others = warnings(result).stream()
                .filter(old -> fresh.warnings().stream()
                        .noneMatch(now -> now.code().equals(old.code()) && (now.unreliable() || !old.unreliable())));
        return new Findings(
                List.copyOf(variables.values()),
                fresh.chains(),
                Stream.concat(fresh.warnings().stream(), others).toList());
    }

    /** Returns whether a result is that of Markov chains, and not of weighted draws or of predictions. */
    public static boolean isOfChains(JsonNode result) {
        return sampler(result).path("kind").asText().equals("chains");
    }

    /** Returns the sampler's settings from a result that was read from its file or is still in memory. */
    public static JsonNode sampler(JsonNode result) {
        return result.has("sampler") ? Json.tree(result.get("sampler")) : Json.object();
    }

    /** Returns the warnings of a result that was read from its file. */
    public static List<Warning> warnings(JsonNode result) {
        List<Warning> warnings = new ArrayList<>();
        for (JsonNode warning : result.path("warnings")) {
            boolean unreliable = warning.path("unreliable").asBoolean();
            warnings.add(new Warning(
                    warning.path("code").asText(), warning.path("message").asText(), unreliable));
        }
        return warnings;
    }
}
