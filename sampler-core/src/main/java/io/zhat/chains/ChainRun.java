package io.zhat.chains;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Verdict;
import io.zhat.draws.Diagnosis;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.StoredDraws;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.FixedParam;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import io.zhat.spec.EarlierTuning;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.task.RunFailure;
import io.zhat.task.Work;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The run of {@code sample} by any kernel. */
public final class ChainRun {
    /** Other chains' starts differ from these only by chance. */
    private static final int STARTS_CHECKED = 4;

    /** The draws of the warm-up, of which each chain has its own number. */
    public record WarmupDraws(StoredDraws stored) {}

    private final Specification specification;
    private final ChainPlan plan;

    /** Refuses a model that the kernel cannot start. */
    public ChainRun(Specification specification, Model model) {
        this.specification = specification;
        List<Map<String, double[]>> inits = StartingValues.of(specification, model);
        plan = ChainPlan.of(specification, model.variables(), inits);
        IntStream.range(0, Math.min(plan.chains(), Math.max(STARTS_CHECKED, inits.size())))
                .forEach(chain -> RunFailure.guard(
                        "chain " + (chain + 1), () -> Chain.checkStart(model, plan.settings(), plan.seed(), chain)));
    }

    public RunResult complete(Session session) {
        ChainCheckpoint end = ChainState.complete(plan, session);
        Store store = session.store();
        Optional<WarmupDraws> warmup = plan.settings().saveWarmup()
                ? Optional.of(new WarmupDraws(
                        store.publish(Store.Table.WARMUP, new DrawsIndex(plan.layout(), plan.chains(), end.warmup()))))
                : Optional.empty();
        StoredDraws stored = store.publish(Store.Table.DRAWS, new DrawsIndex(plan.layout(), plan.chains(), end.kept()));
        RunResult result = new RunResult(
                specification,
                session,
                end.marks().stream().map(ChainMark::work).reduce(Work.NONE, Work::plus));
        warmup.ifPresent(result::keep);

        ChainSettings settings = plan.settings();
        Draws draws = new Draws(stored, Draws.Kind.CHAINS, settings.maxDepth());
        Diagnosis findings = result.summarise(draws, session.runner());
        List<ChainHealth> chains = findings.chains();
        List<Warning> warnings = findings.warnings();
        if (!plan.streamed().isEmpty()) {
            result.variables(withMoments(findings.variables(), end.marks(), session));
            warnings = Verdict.ofChains(result.variables(), plan.kept().all(), chains);
        }
        if (specification.method().equals(FixedParam.NAME)) {
            warnings = FixedParam.judge(warnings, plan.kept().all(), StartingValues.of(specification, session.model()));
        } else {
            warnings = ModeDiagnosis.explained(warnings, draws, chains, plan, session);
        }
        result.warn(DivergenceCause.named(warnings, chains, end.marks(), plan, session));
        return result.acceptanceRate(chains.stream()
                        .mapToDouble(ChainHealth::meanAcceptance)
                        .average()
                        .orElseThrow())
                .sampler("chains", plan.chains())
                .sampler("draws", plan.draws())
                .sampler("thin", settings.thin())
                .sampler("max_depth", settings.maxDepth())
                .sampler(
                        "metric",
                        specification
                                .find(Settings.TUNING)
                                .map(EarlierTuning::source)
                                .orElse(settings.metric().label()))
                .sampler("adapt_delta", settings.adaptDelta().orElse(Double.NaN))
                .sampler(
                        "divergences",
                        chains.stream().mapToLong(ChainHealth::divergences).sum())
                .sampler("warmup", end.marks().stream().map(ChainMark::warmup).toList())
                .note(String.format(
                        Locale.ROOT,
                        "%s: %,d chain%s of %,d draws.",
                        specification.method(),
                        plan.chains(),
                        plan.chains() == 1 ? "" : "s",
                        plan.draws()));
    }

    /** Returns the summaries of the stored and the streamed variables, in the model's order. */
    private List<Summary> withMoments(List<Summary> stored, List<ChainMark> marks, Session session) {
        TaskStore states = session.store().forTasks();
        Moments merged = session.runner()
                .reduce(
                        "merge the moments",
                        marks.size(),
                        chain -> RunningChain.readMoments(
                                        states.read(marks.get(chain).state()))
                                .close(),
                        Moments::absorb);
        Iterator<Summary> ofStored = stored.iterator();
        List<Summary> all = new ArrayList<>(plan.kept().width());
        int streamed = 0;
        for (Variable variable : plan.kept().all()) {
            boolean isStored = plan.kept().stored().contains(variable);
            for (int element = 0, size = variable.size(); element < size; element++) {
                all.add(isStored ? ofStored.next() : merged.summary(streamed++, variable.elementName(element)));
            }
        }
        return all;
    }
}
