package io.zhat.methods;

import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Verdict;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.run.LogEvidence;
import io.zhat.run.Monitor;
import io.zhat.run.RunResult;
import io.zhat.run.RunState;
import io.zhat.run.Session;
import io.zhat.simd.PortableMath;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Wholly independent estimates of log Z, each made by one task, and their pooled value. */
public final class RepeatsRun implements RunState {
    /** One of the estimates, as the result lists it. */
    public record Row(double logZ, double se, String method, boolean reliable) {}

    /** All of them, in order. */
    public record Rows(List<Row> rows) {}

    private record Repeat(double logZ, double se, String method, List<Warning> warnings, Work work)
            implements Serializable {
        static Repeat of(EvidenceResult result) {
            return new Repeat(result.logZ(), result.se(), result.method().label(), result.warnings(), result.work());
        }

        static Repeat read(StateReader in) {
            return new Repeat(
                    in.readDouble(),
                    in.readDouble(),
                    in.readText(),
                    in.readList(() -> Warning.read(in)),
                    Work.read(in));
        }

        void write(StateWriter out) {
            out.writeDouble(logZ);
            out.writeDouble(se);
            out.writeText(method);
            out.writeList(warnings, warning -> warning.write(out));
            work.write(out);
        }
    }

    private final Specification specification;
    private final EvidenceSettings settings;
    private final int count;
    private final Waves waves = new Waves(4);
    private List<Repeat> repeats = List.of();

    RepeatsRun(Specification specification, Model model) {
        this.specification = specification;
        settings = Settings.ofEvidence(specification, model);
        count = specification.get(Settings.REPEAT);
        EstimationRun.check(model, settings);
    }

    @Override
    public boolean isFinished() {
        return repeats.size() == count;
    }

    @Override
    public void advance(Session session) {
        int first = repeats.size();
        EvidenceSettings each = settings;
        List<Repeat[]> made = waves.next(
                session,
                count - first,
                wave -> session.tasks()
                        .run(
                                "repeats",
                                wave.tasks(),
                                (model, task) -> Arrays.stream(wave.piecesOf(task))
                                        .mapToObj(piece -> Repeat.of(EvidenceRun.repeat(model, each, first + piece)))
                                        .toArray(Repeat[]::new)));
        repeats = Stream.concat(
                        repeats.stream(),
                        made.stream().takeWhile(some -> some.length > 0).flatMap(Arrays::stream))
                .toList();
    }

    @Override
    public void report(Monitor monitor) {
        monitor.progress("Evidence", (double) repeats.size() / count, repeats.size() + " of " + count + " repeats");
    }

    @Override
    public void write(StateWriter out) {
        out.writeDouble(settings.targetSe());
        out.writeLong(settings.maxEvaluations());
        out.writeList(repeats, repeat -> repeat.write(out));
    }

    /** A finished repeat keeps no state, so those made under another target or budget cannot be extended. */
    private RepeatsRun restore(StateReader in) {
        if (in.readDouble() == settings.targetSe() && in.readLong() == settings.maxEvaluations()) {
            repeats = in.readList(() -> Repeat.read(in));
        }
        return this;
    }

    /** Z is pooled, not log Z, as only Z is estimated without bias. The error is the stated or the seen one, if larger. */
    RunResult complete(Session session) {
        session.complete(() -> this, this::restore);
        double[] logZs = repeats.stream().mapToDouble(Repeat::logZ).toArray();
        double stated = Math.sqrt(repeats.stream()
                .mapToDouble(repeat -> repeat.se() * repeat.se())
                .average()
                .orElseThrow());
        double seen = Math.sqrt(StatUtils.variance(logZs));
        Map<String, Warning> firstOfEachKind = new LinkedHashMap<>();
        repeats.forEach(repeat -> repeat.warnings()
                .forEach(warning -> firstOfEachKind.putIfAbsent(warning.code() + warning.unreliable(), warning)));
        RunResult result = new RunResult(
                        specification,
                        session,
                        repeats.stream().map(Repeat::work).reduce(Work.NONE, Work::plus))
                .evidence(
                        Samples.logSumExp(logZs) - PortableMath.log(count),
                        Math.max(stated, seen) / Math.sqrt(count),
                        repeats.get(0).method(),
                        session.model());
        LogEvidence pooled = result.evidence();
        List<Row> rows = repeats.stream()
                .map(repeat -> new Row(
                        repeat.logZ() + pooled.shift(),
                        repeat.se(),
                        repeat.method(),
                        Verdict.isReliable(pooled.unanswered(repeat.warnings()))))
                .toList();
        return result.put("repeats", rows)
                .keep(new Rows(rows))
                .warn(List.copyOf(firstOfEachKind.values()))
                .note(String.format(
                        Locale.ROOT,
                        "%d repeats are pooled. They state a standard error of %.2g, and their spread is %.2g.",
                        count,
                        stated,
                        seen));
    }
}
