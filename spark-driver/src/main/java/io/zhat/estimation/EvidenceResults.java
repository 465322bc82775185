package io.zhat.estimation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.direct.Caveats;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.sampling.Kept;
import io.zhat.spark.RunFailure;
import io.zhat.store.Json;
import io.zhat.summary.Draws;
import io.zhat.summary.Findings;
import io.zhat.summary.Summaries;
import io.zhat.summary.SummaryJson;
import io.zhat.summary.SummaryTable;
import io.zhat.summary.TextTable;
import io.zhat.summary.Workers;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The results of {@code evidence}, and of {@code sample} by a method that gives weighted draws. */
public final class EvidenceResults {
    private static final int PRIOR_DRAWS_TRIED = 1000;

    private EvidenceResults() {}

    /** Refuses a model that has no parameters or no finite point, on the driver. */
    public static void check(Model model, EvidenceSettings settings) {
        EvidenceRun.start(model, settings);
        try {
            if (!model.prior()
                    .map(prior -> reachesMass(prior, model, settings.seed()))
                    .orElse(false)) {
                Chain.checkStart(model, ChainSettings.of(Method.MH), settings.seed(), 0);
            }
        } catch (RuntimeException e) {
            throw RunFailure.in("the search for a starting point", e);
        }
    }

    private static boolean reachesMass(Prior prior, Model model, long seed) {
        Density density = model.newDensity();
        RandomStream random = RandomStream.of(seed, "start check", 0);
        double[] point = new double[model.dimension()];
        return IntStream.range(0, PRIOR_DRAWS_TRIED).anyMatch(attempt -> {
            prior.draw(random, point);
            return Double.isFinite(density.logDensity(point));
        });
    }

    /** Estimates log Z. The variables come from a few further draws, and have no say in whether it is reliable. */
    public static RunResult evidence(EvidenceSettings settings, Session session) {
        Estimation estimation = new Estimation(settings, session);
        EvidenceRun run = estimation.finish();
        Optional<Draws> draws =
                run.summaryDraws().flatMap(planned -> estimation.store(planned, Kept.everything(session.model())));
        EvidenceResult estimate = run.result();
        RunResult result = new RunResult("evidence", estimate.method().label(), session.seed())
                .work(estimation.work(), estimation.computeSeconds())
                .put("variables", List.of());
        draws.ifPresent(stored -> summarise(stored, session, result));
        return describe(estimate, settings, session.model(), result).warn(estimate.warnings());
    }

    /** Makes about {@code count} weighted draws. Doubts that concern log Z alone do not make them unreliable. */
    public static RunResult sample(EvidenceSettings settings, long count, Kept kept, Session session) {
        Estimation estimation = new Estimation(settings, session);
        EvidenceRun run = estimation.finish();
        Draws draws = estimation
                .store(run.draws(count), kept)
                .orElseThrow(() -> new RunFailure(
                        "no draw had any weight; try --method nuts, which shows where the model has mass"));
        RunResult result = new RunResult("sample", settings.method().label(), session.seed())
                .work(estimation.work(), estimation.computeSeconds());
        result.warn(summarise(draws, session, result));
        EvidenceResult estimate = run.result();
        return describe(estimate, settings, session.model(), result)
                .warn(Caveats.forDraws(session.model(), estimate.warnings()));
    }

    /** Adds the summaries of draws that are not chains to a result, and returns the doubts about them. */
    public static List<Warning> summarise(Draws draws, Session session, RunResult result) {
        Findings findings = Summaries.of(draws, Workers.on(session.runner().jobs()));
        result.put("sampler", SummaryJson.sampler(draws))
                .put("variables", SummaryJson.write(findings.variables()))
                .show(SummaryTable.render(findings.variables()));
        return findings.warnings();
    }

    private static RunResult describe(
            EvidenceResult estimate, EvidenceSettings settings, Model model, RunResult result) {
        estimate.reasons().forEach(result::show);
        return result.put(
                        "evidence",
                        section(
                                        estimate.logZ(),
                                        estimate.se(),
                                        estimate.method().label(),
                                        model)
                                .put("target_se", settings.targetSe())
                                .put("units", estimate.units())
                                .put("ess", estimate.ess())
                                .put("pareto_k", estimate.paretoK())
                                .putPOJO("reasons", estimate.reasons())
                                .putPOJO("details", estimate.details()))
                .show(headline(estimate.logZ(), estimate.se(), estimate.method().label()));
    }

    /** Returns the fields of {@code evidence} that {@code compare} reads. */
    public static ObjectNode section(double logZ, double se, String method, Model model) {
        return Json.object()
                .put("log_z", logZ)
                .put("se", se)
                .put("method", method)
                .put("observations", model.observationsDigest().orElse(null));
    }

    public static String headline(double logZ, double se, String how) {
        int decimals = decimals(se);
        return "\nlog Z = " + TextTable.number(logZ, decimals) + ", standard error " + TextTable.number(se, decimals)
                + " (" + how + ")\n";
    }

    /** Returns the decimals that show two digits of an error. */
    public static int decimals(double se) {
        return se > 0 && Double.isFinite(se) ? Math.max(0, Math.min(8, TextTable.decimals(se, 2))) : 3;
    }
}
