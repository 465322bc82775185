package io.zhat.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.diagnostics.Summary;
import io.zhat.folder.RunFolder;
import io.zhat.folder.StoredRun;
import io.zhat.folder.Version;
import io.zhat.mcmc.FixedParam;
import io.zhat.spec.Family;
import io.zhat.spec.Goal;
import io.zhat.spec.Specification;
import io.zhat.stan.data.Labels;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.summary.Selection;
import io.zhat.summary.SummaryJson;
import io.zhat.summary.SummaryTable;
import io.zhat.summary.TextTable;
import io.zhat.task.Runner;
import java.util.Arrays;
import java.util.List;

/** Writes {@code report.html}. It stays under 10 MB for a run of any size, and says what it leaves out. */
public final class Report {
    private static final int MOST_ROWS = 12_000;
    /** The fields of a result that the page shows as they are. */
    private static final List<String> SHOWN = List.of(
            "command",
            "method",
            "reliable",
            "warnings",
            "work",
            "sampler",
            "evidence",
            "repeats",
            "models",
            "versions");

    private Report() {}

    /** Writes the report of a run, and returns the file. */
    public static Location write(StoredRun run, Runner runner) {
        JsonNode result = run.summarised(runner).result();
        Labels labels = run.labels();
        ObjectNode page = shownPart(result);
        if (!labels.axes().isEmpty()) {
            JsonNode warnings = Json.tree(result.get("warnings")).deepCopy();
            warnings.forEach(warning -> ((ObjectNode) warning)
                    .put("message", labels.applyTo(warning.path("message").asText())));
            page.withObjectProperty("result").set("warnings", warnings);
        }
        page.set("provenance", Provenance.of(run.folder()));
        List<Summary> all = SummaryJson.read(result.path("variables"));
        List<Summary> rows =
                Arrays.stream(Selection.of(all, MOST_ROWS)).mapToObj(all::get).toList();
        TextTable table = SummaryTable.of(rows, labels);
        page.putObject("table")
                .put("total", all.size())
                .putPOJO("header", table.header())
                .putPOJO("rows", table.rows());

        if (run.stored().filter(draws -> draws.count() > 0).isPresent()) {
            page.set("draws", DrawPlots.of(run.draws(), rows, labels, runner));
            // The data of a prediction are partly another run's, and its draws were not fitted to them.
            Specification specification = run.folder().record().specification();
            boolean fitted = specification.command() != Goal.PREDICT
                    && !specification.method().equals(FixedParam.NAME);
            if (fitted || specification.family() == Family.PRIOR) {
                page.putPOJO("checks", PredictiveCheck.of(run, runner));
            }
            if (fitted) {
                page.putPOJO("loo", LooPoints.of(run.draws(), runner).orElse(null));
            }
        }
        return save(page, run.folder().location().child(RunFolder.REPORT));
    }

    /** Writes the report of a result that has no run folder, such as a comparison, to {@code file}. */
    public static Location write(JsonNode result, Location file) {
        return save(shownPart(result), file);
    }

    private static ObjectNode shownPart(JsonNode result) {
        ObjectNode shown = Json.object();
        SHOWN.stream().filter(result::has).forEach(field -> shown.set(field, result.get(field)));
        return Json.object().put("version", Version.release()).set("result", shown);
    }

    private static Location save(ObjectNode page, Location file) {
        file.replace(out -> Page.write(page, out));
        return file;
    }
}
