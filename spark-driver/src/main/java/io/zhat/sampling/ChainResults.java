package io.zhat.sampling;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import io.zhat.mcmc.ChainSettings;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.store.Json;
import io.zhat.summary.Draws;
import io.zhat.summary.Findings;
import io.zhat.summary.Summaries;
import io.zhat.summary.SummaryJson;
import io.zhat.summary.SummaryTable;
import io.zhat.summary.Workers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** Runs chains and summarises them. */
public final class ChainResults {
    private ChainResults() {}

    /** Returns the result of {@code sample}, where {@code method} names the kernel. */
    public static RunResult of(ChainPlan plan, String method, Session session) {
        ChainRun.Outcome outcome = ChainRun.complete(plan, session);
        Draws draws =
                new Draws(outcome.draws(), Draws.Kind.CHAINS, plan.settings().maxDepth());
        Findings findings = Summaries.of(draws, Workers.on(session.runner().jobs()));
        List<Summary> variables = findings.variables();
        List<Warning> warnings = findings.warnings();
        if (!outcome.moments().isEmpty()) {
            variables = inModelOrder(plan.kept(), variables, outcome.moments());
            warnings = Verdict.ofChains(variables, plan.kept().all(), findings.chains());
        }
        return new RunResult("sample", method, session.seed())
                .put("sampler", sampler(plan, outcome, findings))
                .put("variables", SummaryJson.write(variables))
                .show(SummaryTable.render(variables))
                .show(String.format(
                        Locale.ROOT,
                        "%s: %,d chain%s of %,d draws.",
                        method,
                        plan.chains(),
                        plan.chains() == 1 ? "" : "s",
                        plan.draws()))
                .warn(warnings)
                .work(outcome.work(), outcome.computeSeconds());
    }

    private static ObjectNode sampler(ChainPlan plan, ChainRun.Outcome outcome, Findings findings) {
        ChainSettings settings = plan.settings();
        ObjectNode sampler = Json.object()
                .put("kind", "chains")
                .put("chains", plan.chains())
                .put("draws", plan.draws())
                .put("thin", settings.thin())
                .put("max_depth", settings.maxDepth())
                .put("metric", settings.metric().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .put("adapt_delta", settings.adaptDelta().orElse(Double.NaN))
                .put(
                        "divergences",
                        findings.chains().stream()
                                .mapToLong(ChainHealth::divergences)
                                .sum());
        outcome.warmup().forEach(sampler.putArray("warmup")::add);
        return sampler;
    }

    private static List<Summary> inModelOrder(Kept kept, List<Summary> stored, List<Summary> streamed) {
        Iterator<Summary> ofStored = stored.iterator();
        Iterator<Summary> ofStreamed = streamed.iterator();
        List<Summary> all = new ArrayList<>(kept.width());
        for (Variable variable : kept.all()) {
            Iterator<Summary> source = kept.stored().contains(variable) ? ofStored : ofStreamed;
            for (int left = variable.size(); left > 0; left--) {
                all.add(source.next());
            }
        }
        return all;
    }
}
