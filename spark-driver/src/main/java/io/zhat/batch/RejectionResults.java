package io.zhat.batch;

import io.zhat.direct.Envelope;
import io.zhat.direct.RejectionSampling;
import io.zhat.draws.DrawsLayout;
import io.zhat.estimation.EvidenceResults;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.sampling.Kept;
import io.zhat.summary.Draws;
import io.zhat.summary.SummaryJson;
import java.util.List;
import java.util.Locale;

/** The result of {@code sample --method rejection}. */
public final class RejectionResults {
    public static final String METHOD = "rejection";

    private RejectionResults() {}

    public static RunResult of(long count, Kept kept, Session session) {
        Stopwatch watch = Stopwatch.start();
        Model model = session.model();
        Envelope envelope = Envelope.fit(session.runner(), session.seed());
        RejectionSampling batches = RejectionSampling.of(model, envelope, count, session.seed());
        DrawsLayout layout = new DrawsLayout(List.of("lp__"), kept.stored());
        Written<RejectionSampling.Tally> written = Written.of(session, METHOD, layout, kept, batches);
        Draws draws = written.publish(session, layout, Draws.Kind.INDEPENDENT);
        RejectionSampling.Tally tally =
                written.notes().stream().reduce(RejectionSampling.Tally::plus).orElseThrow();
        WeightSums ratios = tally.ratios();
        RunResult result = new RunResult("sample", METHOD, session.seed()).work(tally.work(), watch.seconds());
        return result.warn(EvidenceResults.summarise(draws, session, result))
                .warn(batches.warnings(model, tally))
                .put(
                        "sampler",
                        SummaryJson.sampler(draws)
                                .put("proposals", ratios.count())
                                .put("acceptance_rate", tally.acceptanceRate())
                                .put("log_bound", envelope.logBound())
                                .put("above_envelope", tally.above()))
                .put("evidence", EvidenceResults.section(ratios.logMean(), ratios.standardError(), METHOD, model))
                .show(String.format(
                        Locale.ROOT,
                        "rejection: kept %,d of %,d proposals (%.3g%%).",
                        count,
                        ratios.count(),
                        100 * tally.acceptanceRate()))
                .show(EvidenceResults.headline(ratios.logMean(), ratios.standardError(), METHOD));
    }
}
