package io.zhat.folder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.chains.ChainMark;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import io.zhat.draws.Diagnosis;
import io.zhat.draws.Draws;
import io.zhat.draws.StoredDraws;
import io.zhat.draws.Summaries;
import io.zhat.mcmc.FixedParam;
import io.zhat.methods.Committed;
import io.zhat.model.BadInputException;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.run.LogEvidence;
import io.zhat.run.Store;
import io.zhat.spec.Family;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.stan.data.Labels;
import io.zhat.store.Json;
import io.zhat.summary.SummaryJson;
import io.zhat.task.Runner;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What a run folder has to show: the result and its draws, or what an unfinished run has committed so far.
 *
 * @param result as it was read from its file, or still in memory
 * @param marks gives how far each Markov chain has come; none for other draws, or once the checkpoints are deleted
 */
public record StoredRun(
        RunFolder folder,
        JsonNode result,
        Optional<Draws> stored,
        Optional<StoredDraws> warmup,
        Supplier<List<ChainMark>> marks) {
    /** Refuses a run that has not finished. */
    public static StoredRun finished(RunFolder folder) {
        return of(folder, folder.result(), folder::table);
    }

    /** Takes a run whose draws are published, with its result. */
    public static StoredRun of(RunFolder folder, JsonNode result, Function<Store.Table, Optional<StoredDraws>> tables) {
        JsonNode sampler = sampler(result);
        Draws.Kind kind = Stream.of(Draws.Kind.values())
                .filter(each ->
                        each.name().equalsIgnoreCase(sampler.path("kind").asText()))
                .findFirst()
                .orElse(Draws.Kind.CHAINS);
        return new StoredRun(
                folder,
                result,
                tables.apply(Store.Table.DRAWS)
                        .map(draws ->
                                new Draws(draws, kind, sampler.path("max_depth").asInt(Draws.DEFAULT_MAX_DEPTH))),
                tables.apply(Store.Table.WARMUP),
                () -> new Checkpoints(folder)
                        .newest()
                        .filter(in -> kind == Draws.Kind.CHAINS)
                        .map(Committed::marksOf)
                        .orElse(List.of()));
    }

    /** Takes a run as far as it has come. It need not have stopped. */
    public static StoredRun soFar(RunFolder folder) {
        if (folder.isFinished()) {
            return finished(folder);
        }
        RunRecord record = folder.record();
        Specification run = record.specification();
        Committed found = new Checkpoints(folder)
                .newest()
                .map(in -> Committed.read(run, variables(folder, record), in))
                .filter(committed -> !committed.draws().files().isEmpty())
                .orElseThrow(() -> new BadInputException(
                        folder + " has not finished, and has committed no draws yet; `zhat resume` finishes it"));
        boolean chains = run.family() == Family.CHAINS;
        Draws draws = new Draws(
                new StoredDraws(folder.files(), found.draws()),
                chains ? Draws.Kind.CHAINS : Draws.Kind.REPLICATES,
                run.get(Settings.MAX_DEPTH));
        // Chains are judged by their draws alone, but weights by checks that only the finished run reports.
        Warning unfinished = new Warning(
                "unfinished",
                String.format(
                        Locale.ROOT,
                        "The run has not finished, and these are the %,d draws that it has committed%s. `zhat resume` finishes it.",
                        draws.count(),
                        chains
                                ? " in " + found.marks().size() + " of its " + run.get(Settings.CHAINS) + " chains"
                                : ", whose weights are not yet judged"),
                !chains);
        JsonNode result = ResultJson.of(run, run.method())
                .put(
                        "sampler",
                        Map.of(
                                "kind",
                                draws.kind().name().toLowerCase(Locale.ROOT),
                                "thin",
                                run.get(Settings.THIN),
                                "max_depth",
                                draws.maxDepth()))
                .warn(List.of(unfinished))
                .work(found.work(), found.computeSeconds())
                .json();
        return new StoredRun(
                folder,
                Json.tree(result),
                Optional.of(draws),
                Optional.of(new StoredDraws(folder.files(), found.warmup()))
                        .filter(warmup -> run.get(Settings.SAVE_WARMUP)),
                found::marks);
    }

    /** Format 1 did not record them. A Stan program tells them, but opening a folder must never run Java code from it. */
    private static List<Variable> variables(RunFolder folder, RunRecord record) {
        if (record.contents().variables().isEmpty() && !record.source().isStan()) {
            throw new BadInputException(folder + " has not finished; `zhat resume` finishes it");
        }
        return record.contents().variables().isEmpty()
                ? record.source().load(folder.inputs()).model().variables()
                : record.contents().variables();
    }

    /** Returns what to tell the user of a run that has not finished. */
    public Optional<String> unfinished() {
        return warnings().stream()
                .filter(warning -> warning.code().equals("unfinished"))
                .map(Warning::message)
                .findFirst();
    }

    /** Returns the draws, and refuses a run that has none. */
    public Draws draws() {
        return stored.orElseThrow(() -> new BadInputException(folder + " has no draws"));
    }

    /**
     * Summarises a run's chains again. What only the run itself could know stays as its result has it: summaries of
     * weighted draws and of variables that were not stored, and warnings on the model.
     */
    public Diagnosis findings(Runner runner) {
        List<Summary> recorded = SummaryJson.read(result.path("variables"));
        boolean fixed = result.path("method").asText().equals(FixedParam.NAME);
        if (stored.isEmpty() || (result.has("variables") && (fixed || !draws().areChains()))) {
            return new Diagnosis(recorded, List.of(), warnings());
        }
        Diagnosis fresh = Summaries.of(draws(), runner);
        Map<String, Summary> variables = new LinkedHashMap<>();
        Stream.concat(recorded.stream(), fresh.variables().stream())
                .forEach(summary -> variables.put(summary.name(), summary));
        // A recorded warning may be about variables that were not stored, so a milder one does not replace it.
        Stream<Warning> others = warnings().stream()
                .filter(old -> fresh.warnings().stream()
                        .noneMatch(now -> now.code().equals(old.code()) && (now.unreliable() || !old.unreliable())));
        // Only the run saw where its trajectories diverged.
        Stream<Warning> renewed = fresh.warnings().stream()
                .map(now -> warnings().stream()
                        .filter(old -> old.code().equals(Verdict.DIVERGENCES)
                                && old.code().equals(now.code()))
                        .findFirst()
                        .map(old -> new Warning(now.code(), old.message(), now.unreliable()))
                        .orElse(now));
        return new Diagnosis(
                List.copyOf(variables.values()),
                fresh.chains(),
                Stream.concat(renewed, others).toList());
    }

    /** Returns this with summaries and a verdict in its result, which an unfinished run lacks. */
    public StoredRun summarised(Runner runner) {
        if (result.has("variables")) {
            return this;
        }
        Diagnosis findings = findings(runner);
        ObjectNode whole = result.<ObjectNode>deepCopy()
                .putPOJO("variables", SummaryJson.write(findings.variables()))
                .putPOJO("warnings", findings.warnings())
                .put("reliable", Verdict.isReliable(findings.warnings()));
        return new StoredRun(folder, whole, stored, warmup, marks);
    }

    /** Returns the sampler's settings. */
    public JsonNode sampler() {
        return sampler(result);
    }

    private static JsonNode sampler(JsonNode result) {
        return result.has("sampler") ? Json.tree(result.get("sampler")) : Json.object();
    }

    /** Returns the labels of the groups that the run's data gave as text. */
    public Labels labels() {
        return new Labels(listsOf("labels"), listsOf("labelled_axes"));
    }

    private Map<String, List<String>> listsOf(String field) {
        Map<String, List<String>> lists = new LinkedHashMap<>();
        if (result.has(field)) {
            Json.tree(result.get(field))
                    .properties()
                    .forEach(entry -> lists.put(
                            entry.getKey(),
                            entry.getValue().valueStream().map(JsonNode::asText).toList()));
        }
        return lists;
    }

    /** Returns the variables of the run's model, with their roles; none if the folder does not say. */
    public List<Variable> variables() {
        List<Variable> recorded = folder.record().contents().variables();
        return recorded.isEmpty()
                ? stored.map(draws -> draws.layout().variables()).orElse(recorded)
                : recorded;
    }

    public Optional<LogEvidence> evidence() {
        return Optional.of(result.path("evidence"))
                .filter(JsonNode::isObject)
                .map(evidence -> new LogEvidence(
                        Json.number(evidence, "log_z"),
                        Json.number(evidence, "se"),
                        evidence.path("method").asText(),
                        Optional.ofNullable(evidence.path("observations").textValue()),
                        Optional.of(evidence.path("prior_correction"))
                                .filter(JsonNode::isNumber)
                                .map(value -> new PriorCorrection(
                                        value.asDouble(),
                                        evidence.path("prior_correction_se").asDouble())),
                        evidence.path("priors_normalised").asBoolean()));
    }

    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        result.path("warnings")
                .forEach(warning -> warnings.add(new Warning(
                        warning.path("code").asText(),
                        warning.path("message").asText(),
                        warning.path("unreliable").asBoolean())));
        return warnings;
    }
}
