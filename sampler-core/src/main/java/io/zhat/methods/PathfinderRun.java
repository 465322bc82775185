package io.zhat.methods;

import io.zhat.diagnostics.Pareto;
import io.zhat.direct.WeightedBatches;
import io.zhat.draws.DrawsLayout;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Proposal;
import io.zhat.importance.WeightedDraws;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.pathfinder.Pathfinder;
import io.zhat.random.RandomStream;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.task.RunFailure;
import io.zhat.task.Task;
import io.zhat.task.Work;
import java.util.List;
import java.util.Locale;

/** The run of {@code pathfinder}: a task for each path, and then importance sampling from their approximations. */
final class PathfinderRun {
    private static final Warning APPROXIMATION = new Warning(
            "approximation",
            "These draws come from normal approximations, and lack any mode that no path led to. Confirm them with"
                    + " sample, which can start from them by --init.",
            false);

    private final Specification run;
    private final DrawsLayout layout;

    /** Only for the starts, which are found as those of chains are. */
    private final ChainSettings starts;

    PathfinderRun(Specification run, Model model) {
        if (model.dimension() == 0 || !model.hasGradient()) {
            throw new BadInputException("pathfinder needs a model with parameters and a gradient; use sample");
        }
        this.run = run;
        layout = Written.layout(2, run, model.variables());
        starts = ChainSettings.of(Method.NUTS).withInits(StartingValues.of(run, model));
        RunFailure.guard("path 1", () -> Chain.checkStart(model, starts, run.seed(), 0));
    }

    RunResult complete(Session session) {
        session.monitor().progress("Pathfinder", 0, "following " + run.get(Settings.PATHS) + " paths");
        List<Pathfinder> paths =
                session.tasks().run("follow the paths", run.get(Settings.PATHS), path(starts, run.seed()));
        Proposal mixture = Pathfinder.mixture(paths);
        WeightedBatches batches = new WeightedBatches(WeightedDraws.of(
                session.model(),
                own -> new ImportanceSampler(own, mixture),
                (long) paths.size() * run.get(Settings.DRAWS),
                1,
                run.seed()));
        Written<WeightedBatches.Note> written =
                Written.batches(session, run.method(), layout, batches, 0, batches.count());
        WeightedBatches.Note total = WeightedBatches.total(written.notes());
        LogWeights weights = total.weights();
        Work work = paths.stream().map(Pathfinder::work).reduce(total.work(), Work::plus);
        return DirectRuns.summarised(run, session, layout, written, work)
                .warn(List.of(weights.hasHeavyTail() ? poor(weights) : APPROXIMATION))
                .sampler("pareto_k", weights.paretoShape())
                .sampler("elbo", paths.stream().map(Pathfinder::elbo).toList())
                .note(String.format(
                        Locale.ROOT,
                        "pathfinder: %,d weighted draws from %d path%s, worth %,.0f. Pareto k-hat is %.2f.",
                        weights.sums().count(),
                        paths.size(),
                        paths.size() == 1 ? "" : "s",
                        weights.sums().effectiveSize(),
                        weights.paretoShape()));
    }

    private static Task<Pathfinder> path(ChainSettings starts, long seed) {
        return (model, index) -> Pathfinder.from(
                model, Chain.finiteStart(model, starts, seed, index), RandomStream.deriveSeed(seed, "path", index));
    }

    private static Warning poor(LogWeights weights) {
        return new Warning(
                "pareto_k",
                String.format(
                        Locale.ROOT,
                        "The posterior is too far from the normal approximations (Pareto k-hat %.2f, limit %.2f). Use these"
                                + " draws only as starts: give this run to sample as --init.",
                        weights.paretoShape(),
                        Pareto.limit(weights.sums().count())),
                true);
    }
}
