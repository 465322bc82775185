package io.zhat.folder;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.diagnostics.Verdict;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import io.zhat.spec.Specification;
import io.zhat.store.Json;
import io.zhat.summary.SummaryJson;
import io.zhat.task.Work;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What {@code result.json} holds and {@code --json} prints, as it is put together. */
public final class ResultJson {
    private final ObjectNode sections = Json.object();
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private Work work = Work.NONE;
    private double computeSeconds;
    private double compileSeconds;
    private double seconds;

    public ResultJson(String command) {
        sections.setAll(bare(command));
    }

    /** Returns the start of the JSON of a command that has no verdict and does no work to speak of. */
    public static ObjectNode bare(String command) {
        return Json.object().put("format", Version.RESULT_FORMAT).put("command", command);
    }

    public static ResultJson of(Specification run, String method) {
        ResultJson json = new ResultJson(run.command().label());
        json.sections.put("method", method).put("seed", run.seed());
        return json;
    }

    public static ResultJson of(RunResult result) {
        ResultJson json =
                of(result.specification(), result.method()).put("variables", SummaryJson.write(result.variables()));
        result.fields().forEach(json::put);
        return json.warn(result.warnings()).work(result.work(), result.computeSeconds());
    }

    /** Adds a field. A record, list or map is kept as it is until it is written, so a long list costs no copy. */
    public ResultJson put(String name, Object value) {
        sections.putPOJO(name, value);
        return this;
    }

    public ResultJson warn(List<Warning> more) {
        warnings.addAll(more);
        return this;
    }

    /** Sets the evaluations, and the wall time of making them and storing their draws. */
    public ResultJson work(Work evaluations, double wallSeconds) {
        work = evaluations;
        computeSeconds = wallSeconds;
        return this;
    }

    /** Sets the time of compiling the model and that of the whole command. */
    public ResultJson times(double compile, double whole) {
        compileSeconds = compile;
        seconds = whole;
        return this;
    }

    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the result for {@link Json#write}. {@link Json#tree} turns it into plain nodes. */
    public ObjectNode json() {
        ObjectNode json = Json.object().setAll(sections);
        json.put("reliable", Verdict.isReliable(warnings())).putPOJO("warnings", warnings());
        json.putObject("work")
                .put("gradients", work.gradients())
                .put("densities", work.densities())
                .put("invalid", work.invalid())
                .put("compile_seconds", compileSeconds)
                .put("compute_seconds", computeSeconds)
                .put("seconds", seconds);
        return json;
    }
}
