package io.zhat.batch;

import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.evidence.Comparison;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.sampling.Kept;
import io.zhat.spark.SparkRunner;
import io.zhat.store.Json;
import io.zhat.summary.Draws;
import io.zhat.summary.Summaries;
import io.zhat.summary.SummaryJson;
import io.zhat.summary.SummaryTable;
import io.zhat.summary.Workers;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Predictions from several models, whose draws are weighted by the models' posterior probabilities. */
public final class ModelAverage {
    private final List<Predictions.Source> sources;
    private final Comparison comparison;
    private final List<Variable> shared;

    /**
     * Averages the generated quantities that {@code keep} names; if it names none, those that all the models have.
     *
     * @param comparison has a row for each source
     */
    public ModelAverage(List<Predictions.Source> sources, Comparison comparison, List<String> keep) {
        this.sources = sources;
        this.comparison = comparison;
        shared = sources.get(0).model().variables().stream()
                .filter(variable ->
                        keep.isEmpty() ? variable.role() == Variable.Role.GENERATED : keep.contains(variable.name()))
                .filter(variable -> sources.stream()
                        .allMatch(source -> source.model().variables().contains(variable)))
                .toList();
        if (shared.isEmpty() || shared.size() < Set.copyOf(keep).size()) {
            throw new BadInputException(
                    keep.isEmpty()
                            ? "the models have no generated quantity of the same name, type and sizes to average"
                            : "--keep: not every model has " + String.join(" and ", keep)
                                    + " with the same type and sizes");
        }
    }

    public RunResult run(Session session) {
        Stopwatch watch = Stopwatch.start();
        DrawsLayout layout = new DrawsLayout(List.of("model__", DrawsLayout.LOG_WEIGHT), shared);
        List<Written<Work>> parts = new ArrayList<>();
        for (int index = 0, chains = 0;
                index < sources.size();
                chains += parts.get(index++).notes().size()) {
            parts.add(predict(session, layout, index, chains));
        }
        Draws draws = Written.joined(parts).publish(session, layout, Draws.Kind.INDEPENDENT);
        RunResult result = new RunResult("predict", "average", session.seed()).work(Work.NONE, watch.seconds());
        Workers workers = Workers.on(session.runner().jobs());
        List<Summary> pooled = Summaries.of(draws, workers).variables();
        List<List<Summary>> each = summariseEach(draws.stored(), parts, workers);
        List<Summary> variables = IntStream.range(0, pooled.size())
                .mapToObj(i -> withError(
                        pooled.get(i), each.stream().map(own -> own.get(i)).toList()))
                .toList();
        result.put("sampler", SummaryJson.sampler(draws))
                .put("variables", SummaryJson.write(variables))
                .put(
                        "from",
                        comparison.rows().stream()
                                .map(row -> Json.object()
                                        .put("run", row.run().name())
                                        .put("probability", row.probability())
                                        .put("probability_se", row.probabilitySe()))
                                .toList())
                .show(SummaryTable.render(variables));
        comparison
                .rows()
                .forEach(row -> result.show(String.format(
                        Locale.ROOT, "%s has probability %.4f.", row.run().name(), row.probability())));
        return result.warn(comparison.warnings()).warn(Verdict.ofDraws(variables, shared));
    }

    private Written<Work> predict(Session session, DrawsLayout layout, int index, int firstChain) {
        Predictions.Source source = sources.get(index);
        int weight = source.draws().layout().sampler().indexOf(DrawsLayout.LOG_WEIGHT);
        Comparison.Row row = comparison.rows().get(index);
        // By the Bayes factor, whose log does not underflow as the probability of a hopeless model does.
        double shift = row.logBayesFactor()
                + Math.log(row.priorProbability())
                - Samples.logSumExp(Samples.joined(source.draws().logWeights()));
        Kept kept = new Kept(List.copyOf(source.model().variables()), shared);
        Written.RowTask<Work> task =
                source.task(kept, RandomStream.deriveSeed(session.seed(), "model", index), stored ->
                        new double[] {index + 1, shift + (weight < 0 ? 0 : stored[weight])});
        try (SparkRunner runner = new SparkRunner(session.runner().jobs(), source.model())) {
            return Written.by(
                    session,
                    runner,
                    "predict from " + source.name(),
                    layout,
                    firstChain,
                    source.draws().stored().chains(),
                    task);
        }
    }

    /** Summarises each model's part alone, as its own draws depend on each other. */
    private List<List<Summary>> summariseEach(StoredDraws all, List<Written<Work>> parts, Workers workers) {
        List<List<Summary>> each = new ArrayList<>();
        for (int index = 0, first = 0;
                index < parts.size();
                first += parts.get(index++).notes().size()) {
            int offset = first;
            List<DrawsFile> files = parts.get(index).files().stream()
                    .map(file -> new DrawsFile(
                            file.name(),
                            file.bytes(),
                            file.checksum(),
                            file.stretches().stream()
                                    .map(stretch -> new DrawsFile.Stretch(stretch.chain() - offset, stretch.rows()))
                                    .toList()))
                    .toList();
            StoredDraws own = new StoredDraws(
                    all.folder(),
                    new DrawsIndex(all.layout(), parts.get(index).notes().size(), files));
            each.add(Summaries.of(new Draws(own, sources.get(index).draws().kind(), 0), workers)
                    .variables());
        }
        return each;
    }

    /** The mean is the sum of p m, and its derivative by a model's log Z is p (m - mean): both kinds of error count. */
    private Summary withError(Summary pooled, List<Summary> each) {
        double variance = 0;
        for (int i = 0; i < each.size(); i++) {
            Comparison.Row row = comparison.rows().get(i);
            double own = each.get(i).sd() == 0 ? 0 : each.get(i).mcseMean();
            variance += Math.pow(
                    row.probability()
                            * Math.hypot(
                                    own,
                                    (each.get(i).mean() - pooled.mean())
                                            * row.run().se()),
                    2);
        }
        if (!pooled.varies()) {
            return pooled;
        }
        double ess = pooled.sd() * pooled.sd() / variance;
        return new Summary(
                pooled.name(),
                pooled.mean(),
                pooled.sd(),
                Math.sqrt(variance),
                pooled.q5(),
                pooled.q50(),
                pooled.q95(),
                Double.NaN,
                ess,
                Math.min(ess, pooled.essTail()),
                Double.NaN,
                Double.NaN,
                Double.NaN,
                "");
    }
}
