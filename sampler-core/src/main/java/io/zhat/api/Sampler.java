package io.zhat.api;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import io.zhat.direct.Batches;
import io.zhat.direct.Caveats;
import io.zhat.direct.DeclaredScale;
import io.zhat.direct.Envelope;
import io.zhat.direct.Predictor;
import io.zhat.direct.RejectionSampling;
import io.zhat.direct.Resampler;
import io.zhat.direct.Unconstrainer;
import io.zhat.direct.WeightedBatches;
import io.zhat.evidence.EvidenceMethod;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.Proposal;
import io.zhat.importance.WeightSums;
import io.zhat.importance.WeightedDraws;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.table.Backend;
import io.zhat.table.Columns;
import io.zhat.table.DrawTable;
import io.zhat.table.Sheet;
import io.zhat.table.Sheets;
import io.zhat.task.Work;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Fit} of each family of methods. Tasks are sent to executors, so they capture only local values. */
record Sampler(Backend backend, long seed, Generator generator) {
    private static final String LOG_DENSITY = "lp__";
    private static final List<String> WEIGHTED = List.of(LOG_DENSITY, Columns.LOG_WEIGHT);

    /** How closely a run that is asked for draws also pins down log Z. */
    private static final double LOG_Z_ERROR = 0.05;

    Fit sample(Model model, Sampling sampling) {
        Distribution given = sampling.proposal;
        Model target = given == null ? model : new DeclaredScale(model, given.dimension());
        Proposal proposal = given == null ? null : DeclaredScale.proposal(given, generator);
        return switch (sampling.family) {
            case CHAINS -> chains(model, sampling);
            case REJECTION -> rejection(target, proposal, sampling);
            case IMPORTANCE, SMC -> proposal == null ? fitted(model, sampling) : importance(target, proposal, sampling);
        };
    }

    private record ChainNote(ChainHealth health, double acceptance, Work work) implements Serializable {}

    private Fit chains(Model model, Sampling sampling) {
        Columns columns = new Columns(Chain.SAMPLER_COLUMNS, model.variables(), sampling.keep);
        ChainSettings settings = sampling.settings(model);
        long runSeed = seed;
        int chains = sampling.chains;
        int draws = sampling.draws;
        Sheets<ChainNote> sheets = backend.keep("chains", model, chains, (own, index) -> {
            Chain chain = Chain.start(own, settings, runSeed, index, chains);
            Sheet<Work> sheet =
                    record(chain, own, columns, draws, RandomStream.of(runSeed, "generated quantities", index));
            Map<String, double[]> byName = new HashMap<>();
            Chain.SAMPLER_COLUMNS.forEach(name -> byName.put(name, sheet.columns()[columns.find(name)]));
            double acceptance = Samples.mean(sheet.columns()[columns.find("accept_stat__")]);
            ChainNote note =
                    new ChainNote(ChainHealth.of(draws, byName, settings.maxDepth()), acceptance, sheet.note());
            return new Sheet<>(note, draws, sheet.columns());
        });
        List<ChainNote> notes = sheets.notes();
        DrawTable table = new DrawTable(columns, DrawTable.Kind.CHAINS, sheets);
        List<Summary> summaries = table.summarise();
        List<Warning> warnings = Verdict.ofChains(
                summaries,
                columns.variables(),
                notes.stream().map(ChainNote::health).toList());
        double acceptance =
                notes.stream().mapToDouble(ChainNote::acceptance).average().orElseThrow();
        Work work = notes.stream().map(ChainNote::work).reduce(Work.NONE, Work::plus);
        return new Fit(seed, table, summaries, warnings, new Fit.Outcome(sampling.name(model), work, acceptance, null));
    }

    private static Sheet<Work> record(Chain chain, Model model, Columns columns, int draws, RandomStream noise) {
        Columns.Writer writer = columns.writer(draws);
        Constrainer constrainer = model.newConstrainer();
        double[] own = new double[Chain.SAMPLER_COLUMNS.size()];
        double[] values = new double[Variable.sizeOf(model.variables())];
        for (int draw = 0; draw < draws; draw++) {
            chain.nextDraw();
            chain.samplerValues(own, 0);
            constrainer.constrain(chain.point(), noise, values);
            writer.add(own, values);
        }
        return writer.finish(chain.work());
    }

    private Fit rejection(Model model, @Nullable Proposal proposal, Sampling sampling) {
        Columns columns = new Columns(List.of(LOG_DENSITY), model.variables(), sampling.keep);
        Envelope envelope = backend.with(
                model,
                runner -> proposal == null
                        ? Envelope.fit(runner, seed)
                        : Envelope.given(runner, proposal, sampling.logBound, seed));
        RejectionSampling batches = RejectionSampling.of(model, envelope, sampling.totalDraws(), seed);
        Sheets<RejectionSampling.Tally> sheets = keep("rejection", model, columns, batches);
        RejectionSampling.Tally tally =
                sheets.notes().stream().reduce(RejectionSampling.Tally::plus).orElseThrow();
        Fit.Outcome outcome =
                new Fit.Outcome("rejection", tally.work(), tally.acceptanceRate(), logMean(tally.ratios()));
        return judged(
                new DrawTable(columns, DrawTable.Kind.INDEPENDENT, sheets), batches.warnings(model, tally), outcome);
    }

    Fit independent(String method, Model model, Batches<Work> batches) {
        Columns columns = new Columns(List.of(), model.variables(), List.of());
        DrawTable table = new DrawTable(columns, DrawTable.Kind.INDEPENDENT, keep(method, model, columns, batches));
        return judged(table, List.of(), new Fit.Outcome(method, Work.NONE, Double.NaN, null));
    }

    private <R extends Serializable> Sheets<R> keep(String name, Model model, Columns columns, Batches<R> batches) {
        return backend.keep(name, model, batches.count(), (own, index) -> {
            Columns.Writer writer = columns.writer(0);
            double[] sampler = new double[WEIGHTED.size()];
            return writer.finish(batches.make(own, index, (values, logDensity, logWeight) -> {
                sampler[0] = logDensity;
                sampler[1] = logWeight;
                writer.add(sampler, values);
            }));
        });
    }

    private Fit fitted(Model model, Sampling sampling) {
        Columns columns = new Columns(WEIGHTED, model.variables(), sampling.keep);
        EvidenceMethod method = sampling.family == Sampling.Family.SMC ? EvidenceMethod.SMC : EvidenceMethod.IMPORTANCE;
        EvidenceRun run = EvidenceRun.start(
                model, EvidenceSettings.of(seed).withMethod(method).withTargetSe(LOG_Z_ERROR));
        EvidenceResult result = backend.with(model, run::finish);
        WeightedBatches batches = new WeightedBatches(run.draws(sampling.totalDraws()));
        Sheets<WeightedBatches.Note> sheets = keep(method.label(), model, columns, batches);
        Work work = result.work().plus(WeightedBatches.total(sheets.notes()).work());
        Fit.Outcome outcome =
                new Fit.Outcome(method.label(), work, Double.NaN, new Estimate(result.logZ(), result.se()));
        DrawTable.Kind kind = batches.draws().independent() ? DrawTable.Kind.INDEPENDENT : DrawTable.Kind.REPLICATES;
        return resampled(
                judged(new DrawTable(columns, kind, sheets), Caveats.forDraws(model, result.warnings()), outcome),
                sampling);
    }

    private Fit importance(Model model, Proposal proposal, Sampling sampling) {
        Columns columns = new Columns(WEIGHTED, model.variables(), sampling.keep);
        WeightedDraws draws =
                WeightedDraws.of(model, own -> new ImportanceSampler(own, proposal), sampling.totalDraws(), 1, seed);
        Sheets<WeightedBatches.Note> sheets = keep("importance", model, columns, new WeightedBatches(draws));
        WeightedBatches.Note total = WeightedBatches.total(sheets.notes());
        Fit.Outcome outcome = new Fit.Outcome(
                "importance", total.work(), Double.NaN, logMean(total.weights().sums()));
        return resampled(
                judged(new DrawTable(columns, DrawTable.Kind.INDEPENDENT, sheets), total.warnings(), outcome),
                sampling);
    }

    private Fit resampled(Fit fit, Sampling sampling) {
        if (sampling.resample == 0) {
            return fit;
        }
        DrawTable weighted = fit.table();
        int weight = WEIGHTED.indexOf(Columns.LOG_WEIGHT);
        List<Double> totals = weighted.sheets().eachSheet((index, sheet) -> Samples.logSumExp(sheet.columns()[weight]));
        Resampler resampler = new Resampler(totals, sampling.resample, seed);
        Columns columns = new Columns(List.of(LOG_DENSITY), weighted.columns().variables(), List.of());
        Sheets<Work> sheets = weighted.sheets().derive((index, sheet) -> {
            int[] rows = resampler.rows(index, sheet.columns()[weight]);
            Columns.Writer writer = columns.writer(rows.length);
            double[] sampler = new double[1];
            double[] values = new double[sheet.columns().length - WEIGHTED.size()];
            for (int row : rows) {
                sheet.read(row, 0, sampler);
                sheet.read(row, WEIGHTED.size(), values);
                writer.add(sampler, values);
            }
            return writer.finish(Work.NONE);
        });
        return fit.withDraws(new DrawTable(columns, DrawTable.Kind.REPLICATES, sheets));
    }

    /** Each draw keeps its sampler's values, and so its weight and its place in its chain. */
    Fit predict(Model model, Fit fit) {
        Predictor.requireQuantities(model);
        Columns stored = fit.table().columns();
        Unconstrainer.requireParameters(model, stored.variables());
        Columns columns = new Columns(stored.sampler(), model.variables(), List.of());
        long runSeed = seed;
        Sheets<Work> sheets = fit.table().sheets().derive((index, sheet) -> {
            Predictor predictor = new Predictor(model, stored.variables(), runSeed, index);
            Columns.Writer writer = columns.writer(sheet.rows());
            double[] sampler = new double[stored.sampler().size()];
            double[] values = new double[stored.width() - sampler.length];
            for (int row = 0; row < sheet.rows(); row++) {
                sheet.read(row, 0, sampler);
                sheet.read(row, sampler.length, values);
                writer.add(sampler, predictor.apply(values));
            }
            return writer.finish(Work.NONE);
        });
        DrawTable table = new DrawTable(columns, fit.table().kind(), sheets);
        return judged(table, fit.warnings(), new Fit.Outcome("posterior", Work.NONE, Double.NaN, null));
    }

    private Fit judged(DrawTable table, List<Warning> earlier, Fit.Outcome outcome) {
        List<Summary> summaries = table.summarise();
        List<Warning> warnings = new ArrayList<>(earlier);
        warnings.addAll(Verdict.ofDraws(summaries, table.columns().variables()));
        return new Fit(seed, table, summaries, warnings, outcome);
    }

    private static Estimate logMean(WeightSums sums) {
        return new Estimate(sums.logMean(), sums.standardError());
    }
}
