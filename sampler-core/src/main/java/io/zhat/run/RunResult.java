package io.zhat.run;

import io.zhat.diagnostics.Summary;
import io.zhat.draws.Diagnosis;
import io.zhat.draws.Draws;
import io.zhat.draws.Summaries;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.task.Runner;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a run found, as its method puts it together. The Java API, {@code result.json} and the terminal all show this. */
public final class RunResult {
    private final Specification specification;
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Map<String, Object> sampler = new LinkedHashMap<>();
    private final Map<String, Object> ofEvidence = new LinkedHashMap<>();
    private final Set<Warning> warnings = new LinkedHashSet<>();
    private final List<String> notes = new ArrayList<>();
    private final Map<Class<?>, Object> parts = new HashMap<>();
    private final Work work;
    private final double computeSeconds;
    private List<Summary> variables = List.of();
    private double acceptanceRate = Double.NaN;

    /** Begins the result once the work is done and its draws are stored, which ends the time that counts as computing. */
    public RunResult(Specification specification, Session session, Work work) {
        this.specification = specification;
        this.work = work;
        computeSeconds = session.computeSeconds();
    }

    /** Sets the run's draws, and says how they depend on each other. */
    public RunResult draws(Draws draws) {
        return keep(draws)
                .sampler("kind", draws.kind().name().toLowerCase(Locale.ROOT))
                .sampler("rows", draws.count());
    }

    /** Sets the run's draws and their summaries, and returns what they show. */
    public Diagnosis summarise(Draws draws, Runner runner) {
        Diagnosis findings = Summaries.of(draws, runner);
        draws(draws).variables(findings.variables());
        return findings;
    }

    public RunResult variables(List<Summary> summaries) {
        variables = summaries;
        return this;
    }

    public RunResult acceptanceRate(double rate) {
        acceptanceRate = rate;
        return this;
    }

    /** Sets log Z from the integral as written, with the fields of {@code evidence} that {@code compare} reads. */
    public RunResult evidence(double logZ, double se, String method, Model model) {
        LogEvidence written =
                new LogEvidence(logZ, se, method, model.observationsDigest(), model.priorCorrection(), false);
        LogEvidence evidence = specification.get(Settings.NORMALISE_PRIORS) ? written.corrected() : written;
        keep(evidence)
                .evidence("log_z", evidence.logZ())
                .evidence("se", evidence.se())
                .evidence("method", method)
                .evidence("observations", evidence.observations().orElse(null));
        evidence.correction()
                .ifPresent(correction -> evidence("prior_correction", correction.value())
                        .evidence("prior_correction_se", correction.se())
                        .evidence("priors_normalised", evidence.normalised()));
        return this;
    }

    /** Returns log Z, once it is set. */
    public LogEvidence evidence() {
        return find(LogEvidence.class).orElseThrow();
    }

    /** Adds a field to {@code evidence} in {@code result.json}. */
    public RunResult evidence(String name, @Nullable Object value) {
        ofEvidence.put(name, value);
        return put("evidence", ofEvidence);
    }

    /** Adds a field to {@code sampler} in {@code result.json}. */
    public RunResult sampler(String name, Object value) {
        sampler.put(name, value);
        return put("sampler", sampler);
    }

    /** Adds a field to {@code result.json}: a number, text, list, map or record. */
    public RunResult put(String name, Object value) {
        fields.put(name, value);
        return this;
    }

    /** Keeps a value that only some methods have, for {@link #find}. */
    public RunResult keep(Record part) {
        parts.put(part.getClass(), part);
        return this;
    }

    /** Adds a sentence that people see below the table. */
    public RunResult note(String sentence) {
        notes.add(sentence);
        return this;
    }

    public RunResult warn(List<Warning> more) {
        warnings.addAll(more);
        return this;
    }

    /** Returns the value of a type that was kept, such as the {@link Draws} or the {@link LogEvidence}. */
    public <T extends Record> Optional<T> find(Class<T> type) {
        return Optional.ofNullable(type.cast(parts.get(type)));
    }

    public Specification specification() {
        return specification;
    }

    /** Returns the method that was used, where {@code auto} was asked for. */
    public String method() {
        return find(LogEvidence.class)
                .map(LogEvidence::method)
                .filter(used -> specification.method().equals(Specification.AUTO))
                .orElse(specification.method());
    }

    public Map<String, Object> fields() {
        return Collections.unmodifiableMap(fields);
    }

    public List<Summary> variables() {
        return variables;
    }

    /** Returns the mean acceptance of chains, the share that rejection sampling kept, or else NaN. */
    public double acceptanceRate() {
        return acceptanceRate;
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    public List<Warning> warnings() {
        List<Warning> all = List.copyOf(warnings);
        return find(LogEvidence.class).map(found -> found.unanswered(all)).orElse(all);
    }

    public Work work() {
        return work;
    }

    public double computeSeconds() {
        return computeSeconds;
    }
}
