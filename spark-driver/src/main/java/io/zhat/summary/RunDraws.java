package io.zhat.summary;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.model.Warning;
import io.zhat.run.RunFolder;
import java.util.ArrayList;
import java.util.List;

/** Finds out from a run's result how its draws depend on each other. */
public final class RunDraws {
    /** Stan's and ours, where a file does not say. */
    public static final int DEFAULT_MAX_DEPTH = 10;

    private RunDraws() {}

    /** Takes {@code result} as read from {@code run}. */
    public static Draws of(RunFolder run, JsonNode result) {
        StoredDraws stored = run.draws();
        // Whatever made weighted draws, its batches are independent of each other.
        return new Draws(
                stored,
                stored.layout().sampler().contains(DrawsLayout.LOG_WEIGHT) ? Draws.Kind.REPLICATES : Draws.Kind.CHAINS,
                result.path("sampler").path("max_depth").asInt(DEFAULT_MAX_DEPTH));
    }

    /** Returns the warnings of a result. One that does not say otherwise counts against an unreliable result. */
    public static List<Warning> warnings(JsonNode result) {
        List<Warning> warnings = new ArrayList<>();
        for (JsonNode warning : result.path("warnings")) {
            boolean unreliable = warning.path("unreliable")
                    .asBoolean(!result.path("reliable").asBoolean());
            warnings.add(new Warning(
                    warning.path("code").asText(), warning.path("message").asText(), unreliable));
        }
        return warnings;
    }
}
