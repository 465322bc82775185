package io.zhat.methods;

import io.zhat.chains.ChainRun;
import io.zhat.derivative.GradientCheck;
import io.zhat.direct.DeclaredScale;
import io.zhat.direct.PriorDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.rows.SummedModel;
import io.zhat.rows.TallModel;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Family;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.task.RunFailure;
import io.zhat.variate.Distribution;
import java.util.List;
import java.util.function.Function;

/**
 * A specification and a model that have been found to fit together. Nothing has been stored or sent anywhere yet.
 *
 * @param model as tasks are to see it
 */
public record Run(Specification specification, Model model, Function<Session, RunResult> method) {
    /**
     * Refuses what is wrong, on this thread and at little cost.
     *
     * @param from the runs to predict from
     */
    public static Run of(Specification asked, Model given, List<Posterior> from) {
        Specification run = asked.forModel(given);
        if (given instanceof TallModel tall && run.command() != Goal.PREDICT) {
            return TallRun.of(run, tall);
        } else if (!(given instanceof SummedModel)
                && run.find(Settings.THREADS_PER_CHAIN).orElse(1) > 1) {
            throw new BadInputException("threads within a chain share the rows of a Stan model, which must be sharded:"
                    + " add --shard always, or in Java call sharded(true)");
        }
        run.find(Settings.TUNING).ifPresent(tuning -> tuning.requireFit(given));
        if (run.command() != Goal.PREDICT) {
            RunFailure.guard("the check of the model's gradient", () -> checkGradient(run, given));
        }
        Distribution proposal = run.code().proposal();
        Model model = proposal == null ? given : new DeclaredScale(given, proposal.dimension());
        Function<Session, RunResult> method = switch (run.family()) {
            case CHAINS -> new ChainRun(run, model)::complete;
            case WEIGHTED ->
                Resampled.ifAsked(
                        run,
                        proposal == null ? new EstimationRun(run, model)::sample : DirectRuns.importance(run, model));
            case REJECTION -> DirectRuns.rejection(run, model);
            case EVIDENCE ->
                run.find(Settings.REPEAT).isPresent()
                        ? new RepeatsRun(run, model)::complete
                        : new EstimationRun(run, model)::evidence;
            case LAPLACE -> new LaplaceRun(run, model)::complete;
            case PATHFINDER -> Resampled.ifAsked(run, new PathfinderRun(run, model)::complete);
            case PRIOR -> DirectRuns.independent(run, model, PriorDraws.of(model, run.get(Settings.DRAWS), run.seed()));
            case POSTERIOR -> from.get(0).prediction(run);
            case AVERAGE -> new ModelAverage(run, from)::complete;
        };
        return new Run(run, model, PriorNotice.before(run, model, method));
    }

    /** A kernel may keep some coordinates whole, and the check must leave those alone. */
    private static void checkGradient(Specification run, Model model) {
        if (run.family() == Family.CHAINS) {
            GradientCheck.verify(
                    model, run.seed(), Settings.ofChains(run).kernel().forModel(model)::disperse);
        } else {
            GradientCheck.verify(model, run.seed());
        }
    }
}
