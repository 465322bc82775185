package io.zhat.summary;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import io.zhat.diagnostics.Summary;
import io.zhat.store.Json;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;

/** The {@code variables} of result.json. */
public final class SummaryJson {
    private SummaryJson() {}

    /** Returns a view, so that a million variables are never all held as nodes. */
    public static List<ObjectNode> write(List<Summary> summaries) {
        return new View(summaries);
    }

    private static final class View extends AbstractList<ObjectNode> {
        private final List<Summary> summaries;

        View(List<Summary> summaries) {
            this.summaries = summaries;
        }

        @Override
        public ObjectNode get(int index) {
            return write(summaries.get(index));
        }

        @Override
        public int size() {
            return summaries.size();
        }
    }

    private static ObjectNode write(Summary summary) {
        ObjectNode variable = Json.object()
                .put("name", summary.name())
                .put("mean", summary.mean())
                .put("sd", summary.sd())
                .put("mcse_mean", summary.mcseMean())
                .put("q5", summary.q5())
                .put("q50", summary.q50())
                .put("q95", summary.q95())
                .put("rhat", summary.rhat())
                .put("ess_bulk", summary.essBulk())
                .put("ess_tail", summary.essTail());
        return Double.isNaN(summary.nestedRhat()) ? variable : variable.put("nested_rhat", summary.nestedRhat());
    }

    /** Reads them from a file's tree, or from a result that is still in memory. Laplace's mode stands as the mean. */
    public static List<Summary> read(JsonNode variables) {
        if (variables instanceof POJONode held) {
            return held.getPojo() instanceof View view ? view.summaries : read(Json.tree(held.getPojo()));
        }
        List<Summary> summaries = new ArrayList<>(variables.size());
        for (JsonNode v : variables) {
            summaries.add(new Summary(
                    v.path("name").asText(),
                    Json.number(v, v.has("mode") ? "mode" : "mean"),
                    Json.number(v, "sd"),
                    Json.number(v, "mcse_mean"),
                    Json.number(v, "q5"),
                    Json.number(v, "q50"),
                    Json.number(v, "q95"),
                    Json.number(v, "rhat"),
                    Json.number(v, "ess_bulk"),
                    Json.number(v, "ess_tail"),
                    Json.number(v, "nested_rhat"),
                    Double.NaN,
                    Double.NaN,
                    ""));
        }
        return summaries;
    }
}
