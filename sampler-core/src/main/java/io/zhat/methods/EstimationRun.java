package io.zhat.methods;

import io.zhat.direct.Caveats;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.importance.WeightedDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.search.Support;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.task.RunFailure;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The runs of {@code evidence}, and of {@code sample} by an estimator of log Z. */
final class EstimationRun {

    /** Enough work on log Z to judge the weights, where the draws are what is wanted. */
    static final double SAMPLING_TARGET_SE = 0.05;

    private final Specification specification;
    private final EvidenceSettings settings;
    private final DrawsLayout layout;

    EstimationRun(Specification specification, Model model) {
        this.specification = specification;
        EvidenceSettings asked = Settings.ofEvidence(specification, model);
        settings = specification.command() == Goal.SAMPLE ? asked.withTargetSe(SAMPLING_TARGET_SE) : asked;
        layout = Written.layout(2, specification, model.variables());
        check(model, settings);
    }

    /** Refuses a model that has no parameters or no finite point. */
    static void check(Model model, EvidenceSettings settings) {
        EvidenceRun.start(model, settings);
        RunFailure.guard(
                "the search for a starting point", () -> Support.require(model, settings.search(), settings.seed()));
    }

    /** Estimates log Z. The variables come from a few further draws, and have no say in whether it is reliable. */
    RunResult evidence(Session session) {
        EstimationState end = complete(session, EvidenceRun::summaryDraws);
        Optional<Draws> draws = end.publish(session);
        RunResult result = result(end, session);
        draws.ifPresent(stored -> result.summarise(stored, session.runner()));
        return result.warn(end.estimate().warnings());
    }

    /** Makes weighted draws. Doubts that concern log Z alone do not make them unreliable. */
    RunResult sample(Session session) {
        EstimationState end = complete(session, run -> Optional.of(run.draws(DirectRuns.totalDraws(specification))));
        Draws draws = end.publish(session)
                .orElseThrow(() -> new BadInputException(
                        "no draw had any weight; try the method nuts, which shows where the model has mass"));
        RunResult result = result(end, session);
        return result.warn(result.summarise(draws, session.runner()).warnings())
                .warn(Caveats.forDraws(session.model(), end.estimate().warnings()));
    }

    private EstimationState complete(Session session, Function<EvidenceRun, Optional<WeightedDraws>> planner) {
        Model model = session.model();
        return session.complete(
                () -> new EstimationState(EvidenceRun.start(model, settings), StoredBatches.none(""), layout, planner),
                in -> {
                    StoredBatches batches = intact(StoredBatches.read(in), session);
                    return new EstimationState(EvidenceRun.restore(model, settings, in), batches, layout, planner);
                });
    }

    /** Damaged draws are made again, which spares the estimate. So are those that a run may have resampled and deleted. */
    private StoredBatches intact(StoredBatches batches, Session session) {
        if (batches.areComplete() && specification.find(Settings.RESAMPLE).isPresent()) {
            return StoredBatches.none("");
        }
        List<String> damaged = session.store().damaged(batches.files());
        if (!damaged.isEmpty()) {
            session.monitor().warn(damaged.get(0) + " is missing or fails its checksum, so the draws are made again.");
        }
        return damaged.isEmpty() ? batches : StoredBatches.none("");
    }

    private RunResult result(EstimationState end, Session session) {
        EvidenceResult estimate = end.estimate();
        RunResult result = new RunResult(specification, session, end.work());
        estimate.reasons().forEach(result::note);
        return result.evidence(estimate.logZ(), estimate.se(), estimate.method().label(), session.model())
                .evidence("target_se", settings.targetSe())
                .evidence("units", estimate.units())
                .evidence("ess", estimate.ess())
                .evidence("pareto_k", estimate.paretoK())
                .evidence("reasons", estimate.reasons())
                .evidence("search", estimate.search())
                .evidence("details", estimate.details().plus(result.evidence().shift()));
    }
}
