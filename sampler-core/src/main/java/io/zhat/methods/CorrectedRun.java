package io.zhat.methods;

import io.zhat.direct.Batches;
import io.zhat.direct.Caveats;
import io.zhat.direct.WeightedBatches;
import io.zhat.draws.Diagnosis;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.evidence.Pace;
import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.importance.WeightedDraws;
import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.pilot.PilotMemory;
import io.zhat.random.RandomStream;
import io.zhat.rows.Passes;
import io.zhat.run.Monitor;
import io.zhat.run.RunResult;
import io.zhat.run.RunState;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.surrogate.Correction;
import io.zhat.surrogate.CorrectionSums;
import io.zhat.surrogate.Surrogate;
import io.zhat.surrogate.SurrogateBatch;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Log Z and weighted draws on sharded rows. Any estimator integrates the surrogate, which is cheap. Batches of its
 * draws are then weighed on all rows, and their mean weight turns the surrogate's Z into the model's.
 */
final class CorrectedRun implements RunState {
    /** The share of the target's variance that is left to the correction, whose points cost far more. */
    private static final double CORRECTION_SHARE = 0.5;

    /** The spread is a rough guess, so the correction is planned for this many times the variance that it implies. */
    private static final double MARGIN = 2;

    /** Enough batches for an error from their spread, and enough points to judge a tail. */
    private static final int FEWEST_BATCHES = 32;

    /** A target that needs more is not reached, which the result then says. */
    private static final int MOST_BATCHES = 1 << 12;

    /** The batches of a pass, whose points hide its fixed cost. */
    private static final int BATCHES_PER_PASS = 16;

    /** Draws of the surrogate for 32 batches: so many for each point that few are chosen twice. */
    private static final int POOL = 32 * 32 * SurrogateBatch.SIZE;

    private final Specification specification;
    private final Surrogate surrogate;
    private final Passes passes;
    private final double targetSe;
    private final EvidenceSettings settings;
    private final DrawsLayout layout;
    private final int planned;
    private EvidenceRun estimate;
    private StoredBatches batches;
    private CorrectionSums sums = CorrectionSums.NONE;
    private @Nullable PilotMemory memory;

    CorrectedRun(Specification specification, Surrogate surrogate, Passes passes) {
        this.specification = specification;
        this.surrogate = surrogate;
        this.passes = passes;
        EvidenceSettings asked = Settings.ofEvidence(specification, surrogate.model());
        boolean sampling = specification.command() == Goal.SAMPLE;
        targetSe = sampling ? EstimationRun.SAMPLING_TARGET_SE : asked.targetSe();
        settings = asked.withTargetSe(targetSe * Math.sqrt(1 - CORRECTION_SHARE));
        layout = Written.layout(2, specification, surrogate.model().variables());
        estimate = EvidenceRun.start(surrogate.model(), settings);
        // The spread depends on every bit of the surrogate, so it tells one from another.
        batches = StoredBatches.none("corrections with the spread " + surrogate.spread());
        // The number is fixed ahead: a run that stopped when its error looked small would miss the large weights.
        double variance = StrictMath.expm1(surrogate.spread() * surrogate.spread());
        double points = sampling
                ? DirectRuns.totalDraws(specification)
                : Math.min(
                        MOST_BATCHES * SurrogateBatch.SIZE,
                        MARGIN * variance / (CORRECTION_SHARE * targetSe * targetSe));
        planned = (int) Math.max(FEWEST_BATCHES, Math.ceil(points / SurrogateBatch.SIZE));
    }

    RunResult complete(Session session) {
        session.complete(() -> this, in -> restore(in, session));
        EvidenceResult ofSurrogate = estimate.result();
        double se = StrictMath.hypot(ofSurrogate.se(), sums.standardError());
        RunResult result =
                new RunResult(specification, session, ofSurrogate.work().plus(batches.work()));
        ofSurrogate.reasons().forEach(result::note);
        result.evidence(
                        ofSurrogate.logZ() + sums.logRatio(),
                        se,
                        ofSurrogate.method().label(),
                        session.model())
                .evidence("target_se", targetSe)
                .evidence("units", sums.ratios().sums().count())
                .evidence("ess", sums.ratios().sums().effectiveSize())
                .evidence("pareto_k", sums.ratios().paretoShape())
                .evidence("reasons", ofSurrogate.reasons())
                .evidence("search", ofSurrogate.search())
                .evidence("surrogate", new Estimate(ofSurrogate.logZ(), ofSurrogate.se()))
                .evidence("correction", new Estimate(sums.logRatio(), sums.standardError()));
        List<Warning> warnings = new ArrayList<>(ofSurrogate.warnings());
        warnings.removeIf(warning -> warning.code().equals("target_se_not_reached") && !warning.unreliable());
        warnings.addAll(sums.warnings());
        if (se > targetSe) {
            warnings.add(new Warning(
                    "target_se_not_reached",
                    String.format(
                            Locale.ROOT,
                            "The standard error is %.2g, above the target of %.2g. Resume with a smaller --target-se, or"
                                    + " a larger budget.",
                            se,
                            targetSe),
                    false));
        }
        if (batches.files().isEmpty()) {
            return result.warn(warnings);
        }
        DrawsIndex index = new DrawsIndex(layout, batches.count(), batches.files());
        Diagnosis findings = result.summarise(
                new Draws(session.store().publish(Store.Table.DRAWS, index), Draws.Kind.REPLICATES), session.runner());
        return specification.command() == Goal.SAMPLE
                ? result.warn(findings.warnings()).warn(Caveats.forDraws(session.model(), warnings))
                : result.warn(warnings);
    }

    /** One of the two parts of log Z. */
    record Estimate(double logZ, double se) {}

    @Override
    public boolean isFinished() {
        return estimate.isFinished() && batches.count() >= planned;
    }

    @Override
    public void advance(Session session) {
        if (!estimate.isFinished()) {
            memory = memory == null ? session.store().pilotMemory() : memory;
            estimate.step(
                    session.tasks(),
                    new Pace(session.runner().cores(), session.store().checkpointSeconds(), memory));
            return;
        }
        int first = batches.count();
        WeightedDraws draws = estimate.draws(POOL);
        List<SurrogateBatch> drawn = session.tasks()
                .run(
                        "draws of the surrogate",
                        Math.min(BATCHES_PER_PASS, planned - first),
                        (model, index) -> SurrogateBatch.draw(model, draws, first + index));
        double[] all = new Correction(surrogate.model())
                .logRatios(
                        drawn.stream()
                                .flatMap(batch -> Arrays.stream(batch.points()))
                                .toArray(double[][]::new),
                        passes::sums);
        double[][] ratios = new double[drawn.size()][];
        for (int b = 0, next = 0; b < ratios.length; next += ratios[b++].length) {
            ratios[b] = Arrays.copyOfRange(all, next, next + drawn.get(b).points().length);
            sums = sums.plus(drawn.get(b), ratios[b]);
        }
        Weighed weighed = new Weighed(first, drawn, ratios, specification.seed());
        batches = batches.plus(Written.batches(session, "weighted draws", layout, weighed, first, drawn.size()));
    }

    /** The batches of one pass, from {@code first} on. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Weighed(int first, List<SurrogateBatch> drawn, double[][] logRatios, long seed)
            implements Batches<WeightedBatches.Note> {
        @Override
        public int count() {
            return first + drawn.size();
        }

        @Override
        public WeightedBatches.Note make(Model model, int index, Sink sink) {
            SurrogateBatch batch = drawn.get(index - first);
            double[] ratios = logRatios[index - first];
            Constrainer constrainer = model.newConstrainer();
            RandomStream random = RandomStream.of(seed, "generated", index);
            double[] values = new double[Variable.sizeOf(model.variables())];
            for (int i = 0; i < ratios.length; i++) {
                if (ratios[i] != LogSpace.ZERO) {
                    constrainer.constrain(batch.points()[i], random, values);
                    sink.accept(values, batch.logDensities()[i] + ratios[i], batch.logWeight() + ratios[i]);
                }
            }
            return new WeightedBatches.Note(LogWeights.NONE, batch.work().plus(new Work(0, ratios.length, 0)));
        }
    }

    @Override
    public void report(Monitor monitor) {
        if (estimate.isFinished()) {
            monitor.progress(
                    "Correction", (double) batches.count() / planned, batches.count() + " of " + planned + " batches");
        } else {
            monitor.progress("Evidence", estimate.progress(), "of the surrogate");
        }
    }

    @Override
    public void write(StateWriter out) {
        batches.write(out);
        estimate.save(out);
        sums.write(out);
    }

    /** Damaged draws are made again, with their part of the correction. So are any that resampling may have deleted. */
    private CorrectedRun restore(StateReader in, Session session) {
        StoredBatches stored = StoredBatches.read(in);
        if (!stored.plan().equals(batches.plan())) {
            return this; // a wider search has led to another surrogate, which the work so far is not of
        }
        estimate = EvidenceRun.restore(surrogate.model(), settings, in);
        if (specification.find(Settings.RESAMPLE).isEmpty()
                && session.store().damaged(stored.files()).isEmpty()) {
            batches = stored;
            sums = CorrectionSums.read(in);
        }
        return this;
    }
}
