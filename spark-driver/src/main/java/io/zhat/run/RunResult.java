package io.zhat.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.model.Warning;
import io.zhat.store.Json;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A result as it is put together: what {@code result.json} holds and {@code --json} prints. */
public final class RunResult {
    private final ObjectNode sections = Json.object();
    private final List<Warning> warnings = new ArrayList<>();
    private final List<String> shown = new ArrayList<>();
    private Work work = Work.NONE;
    private double computeSeconds;
    private double compileSeconds;
    private double seconds;

    public RunResult(String command) {
        sections.put("format", Version.FORMAT).put("command", command);
    }

    public RunResult(String command, String method, long seed) {
        this(command);
        sections.put("method", method).put("seed", seed);
    }

    /** Adds a field. A record, list or map is kept as it is until it is written, so a long list costs no copy. */
    public RunResult put(String name, Object value) {
        sections.putPOJO(name, value);
        return this;
    }

    /** Adds text that people see in place of the JSON, such as a table. A line break follows it. */
    public RunResult show(String text) {
        shown.add(text);
        return this;
    }

    public List<String> shown() {
        return List.copyOf(shown);
    }

    public String workInWords() {
        String invalid = work.invalid() == 0
                ? ""
                : String.format(Locale.ROOT, " (%,d gave NaN and were rejected)", work.invalid());
        return String.format(
                Locale.ROOT,
                "%,d evaluations%s took %.2f s, of %.1f s in all.",
                work.evaluations(),
                invalid,
                computeSeconds,
                seconds);
    }

    public RunResult warn(List<Warning> more) {
        more.stream().filter(warning -> !warnings.contains(warning)).forEach(warnings::add);
        return this;
    }

    /** Sets the evaluations, and the wall time of making them and storing their draws. */
    public RunResult work(Work evaluations, double wallSeconds) {
        work = evaluations;
        computeSeconds = wallSeconds;
        return this;
    }

    /** Sets the time of compiling the model and that of the whole command. */
    public RunResult times(double compile, double whole) {
        compileSeconds = compile;
        seconds = whole;
        return this;
    }

    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    public boolean isReliable() {
        return warnings.stream().noneMatch(Warning::unreliable);
    }

    /** Returns the result for {@link Json#write}. {@link Json#tree} turns it into plain nodes. */
    public ObjectNode json() {
        ObjectNode json = Json.object().setAll(sections);
        json.put("reliable", isReliable()).putPOJO("warnings", warnings());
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
