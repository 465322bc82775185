package io.zhat.estimation;

import io.zhat.diagnostics.Verdict;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.model.Warning;
import io.zhat.run.Checkpoints;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Json;
import io.zhat.summary.TextTable;
import io.zhat.task.Work;
import io.zhat.terminal.Progress;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/** Wholly independent estimates of log Z, each made by one task, and their pooled value. */
public final class Repeats {
    private Repeats() {}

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

    /** A finished repeat keeps no state, so those made under another target or budget cannot be extended. */
    private record Saved(double targetSe, long maxEvaluations, double computeSeconds, List<Repeat> repeats)
            implements Checkpoints.State {
        static Saved read(StateReader in) {
            return new Saved(in.readDouble(), in.readLong(), in.readDouble(), in.readList(() -> Repeat.read(in)));
        }

        @Override
        public void write(StateWriter out) {
            out.writeDouble(targetSe);
            out.writeLong(maxEvaluations);
            out.writeDouble(computeSeconds);
            out.writeList(repeats, repeat -> repeat.write(out));
        }
    }

    /** Returns the result of {@code evidence --repeat}. */
    public static RunResult of(EvidenceSettings settings, int count, Session session) {
        Checkpoints checkpoints = new Checkpoints(session.writer().folder());
        Optional<Saved> saved = checkpoints
                .recover(Saved::read, found -> List.of(), session.terminal()::warn)
                .filter(found ->
                        found.targetSe() == settings.targetSe() && found.maxEvaluations() == settings.maxEvaluations());
        List<Repeat> repeats = new ArrayList<>(saved.map(Saved::repeats).orElse(List.of()));
        Stopwatch watch = Stopwatch.from(saved.map(Saved::computeSeconds).orElse(0.0));
        try (Progress progress = new Progress(session.terminal(), "Evidence")) {
            Runnable show = () ->
                    progress.update((double) repeats.size() / count, repeats.size() + " of " + count + " repeats");
            show.run();
            Waves.run(
                    session,
                    "repeats",
                    repeats.size(),
                    count,
                    (model, index) -> Repeat.of(EvidenceRun.repeat(model, settings, index)),
                    wave -> {
                        repeats.addAll(wave);
                        checkpoints.commit(
                                new Saved(settings.targetSe(), settings.maxEvaluations(), watch.seconds(), repeats));
                        show.run();
                    });
        }
        return result(repeats, session)
                .work(repeats.stream().map(Repeat::work).reduce(Work.NONE, Work::plus), watch.seconds());
    }

    /** Z is pooled, not log Z, as only Z is estimated without bias. The error is the stated or the seen one, if larger. */
    private static RunResult result(List<Repeat> repeats, Session session) {
        double[] logZs = repeats.stream().mapToDouble(Repeat::logZ).toArray();
        double largest = StatUtils.max(logZs);
        double logZ = largest
                + Math.log(Arrays.stream(logZs)
                        .map(each -> Math.exp(each - largest))
                        .average()
                        .orElseThrow());
        double stated = Math.sqrt(repeats.stream()
                .mapToDouble(repeat -> repeat.se() * repeat.se())
                .average()
                .orElseThrow());
        double seen = Math.sqrt(StatUtils.variance(logZs));
        double se = Math.max(stated, seen) / Math.sqrt(logZs.length);
        String method = repeats.get(0).method();
        Map<String, Warning> firstOfEachKind = new LinkedHashMap<>();
        repeats.forEach(repeat -> repeat.warnings()
                .forEach(warning -> firstOfEachKind.putIfAbsent(warning.code() + warning.unreliable(), warning)));
        int decimals = EvidenceResults.decimals(stated);
        return new RunResult("evidence", method, session.seed())
                .put("variables", List.of())
                .put("evidence", EvidenceResults.section(logZ, se, method, session.model()))
                .put(
                        "repeats",
                        repeats.stream()
                                .map(repeat -> Json.object()
                                        .put("log_z", repeat.logZ())
                                        .put("se", repeat.se())
                                        .put("method", repeat.method())
                                        .put("reliable", Verdict.isReliable(repeat.warnings())))
                                .toList())
                .warn(List.copyOf(firstOfEachKind.values()))
                .show("The repeats state a standard error of " + TextTable.number(stated, decimals)
                        + (logZs.length > 1 ? ", and their spread is " + TextTable.number(seen, decimals) + "." : "."))
                .show(EvidenceResults.headline(logZ, se, method + ", " + logZs.length + " repeats pooled"));
    }
}
