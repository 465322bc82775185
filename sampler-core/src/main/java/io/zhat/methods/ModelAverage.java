package io.zhat.methods;

import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Kept;
import io.zhat.draws.StoredDraws;
import io.zhat.draws.Summaries;
import io.zhat.evidence.Comparison;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.run.LogEvidence;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.simd.PortableMath;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.task.ModelRunner;
import io.zhat.task.Runner;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Predictions from several models, whose draws are weighted by the models' posterior probabilities. */
final class ModelAverage {
    /** An element of {@code from} in the result. */
    record Share(String run, double probability, double probabilitySe) {}

    private final Specification specification;
    private final List<Posterior> sources;
    private final Comparison comparison;
    private final List<Variable> shared;

    /** Averages the generated quantities that are to be kept; if none is named, those that all the models have. */
    ModelAverage(Specification specification, List<Posterior> sources) {
        this.specification = specification;
        this.sources = sources;
        comparison = Comparison.of(
                sources.stream()
                        .map(source -> LogEvidence.toCompare(source.name(), source.evidence(), source.warnings()))
                        .toList(),
                specification.get(Settings.PRIOR_PROBABILITIES));
        List<String> keep = specification.get(Settings.KEEP);
        shared = sources.get(0).model().variables().stream()
                .filter(variable ->
                        keep.isEmpty() ? variable.role() == Variable.Role.GENERATED : Kept.isNamed(variable, keep))
                .filter(variable -> sources.stream()
                        .allMatch(source -> source.model().variables().contains(variable)))
                .toList();
        if (shared.isEmpty()
                || keep.stream()
                        .anyMatch(
                                name -> shared.stream().noneMatch(variable -> Kept.isNamed(variable, List.of(name))))) {
            throw new BadInputException(
                    keep.isEmpty()
                            ? "the models have no generated quantity of the same name, type and sizes to average"
                            : "not every model has " + String.join(" and ", keep) + " with the same type and sizes");
        }
    }

    RunResult complete(Session session) {
        Runner runner = session.runner();
        DrawsLayout layout = new DrawsLayout(List.of("model__", DrawsLayout.LOG_WEIGHT), shared);
        int[] firstChains = new int[sources.size() + 1];
        List<Written<Work>> parts = new ArrayList<>();
        for (int index = 0; index < sources.size(); index++) {
            parts.add(predict(session, layout, index, firstChains[index]));
            firstChains[index + 1] =
                    firstChains[index] + sources.get(index).draws().stored().chains();
        }
        StoredDraws all = Written.joined(parts).publish(session, layout, firstChains[sources.size()]);
        RunResult result = new RunResult(specification, session, Work.NONE);
        List<Summary> pooled =
                result.summarise(new Draws(all, Draws.Kind.INDEPENDENT), runner).variables();

        // Each model's part is also summarised alone, as its own draws depend on each other.
        List<List<Summary>> each = new ArrayList<>();
        for (int index = 0; index < sources.size(); index++) {
            int first = firstChains[index];
            List<DrawsFile> files = parts.get(index).files().stream()
                    .map(file -> file.renumbered(chain -> chain - first))
                    .toList();
            StoredDraws own =
                    new StoredDraws(all.source(), new DrawsIndex(layout, firstChains[index + 1] - first, files));
            each.add(Summaries.of(sources.get(index).draws().with(own), runner).variables());
        }
        List<Summary> variables = IntStream.range(0, pooled.size())
                .mapToObj(i -> withError(
                        pooled.get(i), each.stream().map(own -> own.get(i)).toList()))
                .toList();
        List<Share> shares = comparison.rows().stream()
                .map(row -> new Share(row.run().name(), row.probability(), row.probabilitySe()))
                .toList();
        shares.forEach(share ->
                result.note(String.format(Locale.ROOT, "%s has probability %.4f.", share.run, share.probability)));
        return result.variables(variables)
                .put("from", shares)
                .warn(comparison.warnings())
                .warn(Verdict.ofDraws(variables, shared));
    }

    private Written<Work> predict(Session session, DrawsLayout layout, int index, int firstChain) {
        Posterior source = sources.get(index);
        int weight = source.draws().layout().sampler().indexOf(DrawsLayout.LOG_WEIGHT);
        Comparison.Row row = comparison.rows().get(index);
        double logTotal = ColumnJobs.once(
                session.runner(),
                "total weight",
                source.draws(),
                near -> Samples.logSumExp(Samples.joined(near.logWeights())));
        // By the Bayes factor, whose log does not underflow as the probability of a hopeless model does.
        double shift = row.logBayesFactor() + PortableMath.log(row.priorProbability()) - logTotal;
        try (ModelRunner tasks = session.runner().with(source.model())) {
            return source.predict(
                    session,
                    tasks,
                    layout,
                    firstChain,
                    RandomStream.deriveSeed(specification.seed(), "model", index),
                    stored -> new double[] {index + 1, shift + (weight < 0 ? 0 : stored[weight])});
        }
    }

    /** The mean is the sum of p m, and its derivative by a model's log Z is p (m - mean): both kinds of error count. */
    private Summary withError(Summary pooled, List<Summary> each) {
        double variance = 0;
        for (int i = 0; i < each.size(); i++) {
            Comparison.Row row = comparison.rows().get(i);
            double own = each.get(i).sd() == 0 ? 0 : each.get(i).mcseMean();
            variance += PortableMath.pow(
                    row.probability()
                            * StrictMath.hypot(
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
