package io.zhat.methods;

import io.zhat.direct.Batches;
import io.zhat.direct.DeclaredScale;
import io.zhat.direct.Envelope;
import io.zhat.direct.RejectionSampling;
import io.zhat.direct.WeightedBatches;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.Proposal;
import io.zhat.importance.WeightSums;
import io.zhat.importance.WeightedDraws;
import io.zhat.model.Model;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.task.Work;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** The runs that make independent draws in one job. They keep no checkpoints, and start again when they are resumed. */
public final class DirectRuns {
    private DirectRuns() {}

    /** Stores batches that need no evaluation of the density, such as draws from the prior. */
    public static Function<Session, RunResult> independent(Specification run, Model model, Batches<Work> batches) {
        DrawsLayout layout = Written.layout(0, run, model.variables());
        return session -> {
            Written<Work> written =
                    Written.batches(session, run.method() + " draws", layout, batches, 0, batches.count());
            return summarised(run, session, layout, written, Work.NONE);
        };
    }

    /** Samples under the user's envelope, or else under one that a pilot fits. */
    static Function<Session, RunResult> rejection(Specification run, Model model) {
        DrawsLayout layout = Written.layout(1, run, model.variables());
        Optional<Proposal> given = proposal(run);
        if (given.isEmpty()) {
            Envelope.requireFittable(model);
            EstimationRun.check(model, EvidenceSettings.of(run.seed()));
        }
        return session -> {
            Envelope envelope = given.map(proposal ->
                            Envelope.given(session.tasks(), proposal, run.code().logBound(), run.seed()))
                    .orElseGet(() -> Envelope.fit(session.tasks(), run.seed()));
            RejectionSampling batches = RejectionSampling.of(model, envelope, totalDraws(run), run.seed());
            Written<RejectionSampling.Tally> written =
                    Written.batches(session, run.method(), layout, batches, 0, batches.count());
            RejectionSampling.Tally tally = written.notes().stream()
                    .reduce(RejectionSampling.Tally::plus)
                    .orElseThrow();
            WeightSums ratios = tally.ratios();
            return summarised(run, session, layout, written, tally.work())
                    .warn(batches.warnings(model, tally))
                    .acceptanceRate(tally.acceptanceRate())
                    .sampler("proposals", ratios.count())
                    .sampler("acceptance_rate", tally.acceptanceRate())
                    .sampler("log_bound", envelope.logBound())
                    .sampler("above_envelope", tally.above())
                    .evidence(
                            ratios.logMean() - model.logAuxiliaryIntegral(),
                            ratios.standardError(),
                            run.method(),
                            model)
                    .note(String.format(
                            Locale.ROOT,
                            "rejection: kept %,d of %,d proposals (%.3g%%).",
                            tally.accepted(),
                            ratios.count(),
                            100 * tally.acceptanceRate()));
        };
    }

    /** Weighs draws from the user's proposal. */
    static Function<Session, RunResult> importance(Specification run, Model model) {
        DrawsLayout layout = Written.layout(2, run, model.variables());
        Proposal proposal = proposal(run).orElseThrow();
        WeightedBatches batches = new WeightedBatches(
                WeightedDraws.of(model, own -> new ImportanceSampler(own, proposal), totalDraws(run), 1, run.seed()));
        return session -> {
            Written<WeightedBatches.Note> written =
                    Written.batches(session, run.method(), layout, batches, 0, batches.count());
            WeightedBatches.Note total = WeightedBatches.total(written.notes());
            WeightSums sums = total.weights().sums();
            return summarised(run, session, layout, written, total.work())
                    .warn(total.warnings())
                    .evidence(sums.logMean(), sums.standardError(), run.method(), model);
        };
    }

    static long totalDraws(Specification run) {
        return (long) run.get(Settings.CHAINS) * run.get(Settings.DRAWS);
    }

    private static Optional<Proposal> proposal(Specification run) {
        return Optional.ofNullable(run.code().proposal())
                .map(given -> DeclaredScale.proposal(given, run.code().generator()));
    }

    static RunResult summarised(Specification run, Session session, DrawsLayout layout, Written<?> written, Work work) {
        Draws draws = new Draws(written.publish(session, layout, written.notes().size()), Draws.Kind.INDEPENDENT);
        RunResult result = new RunResult(run, session, work);
        return result.warn(result.summarise(draws, session.runner()).warnings());
    }
}
