package io.zhat.evidence;

import io.zhat.importance.Reference;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.pilot.Deadline;
import io.zhat.pilot.PilotJobs;
import io.zhat.pilot.PilotMemory;
import io.zhat.random.RandomStream;
import io.zhat.search.ModeSearch;
import io.zhat.search.PriorAnnealing;
import io.zhat.search.SearchResult;
import io.zhat.search.SearchSummary;
import io.zhat.search.Symmetry;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.util.List;
import java.util.Optional;

/** Searches a model for its mass, fits a proposal to that, and chooses the cheapest estimator that its tests allow. */
final class Pilot {

    /** As many as a proposal is sure to hold. */
    private static final int TOPS_KEPT = 64;

    private final Model model;
    private final EvidenceSettings settings;
    private final long seed;
    private final PilotJobs jobs;
    private final PilotLog log = new PilotLog();

    /** {@code spent} is the work of the run so far, which the plan will include. */
    Pilot(TaskRunner runner, EvidenceSettings settings, Deadline deadline, Work spent, PilotMemory memory) {
        model = runner.model();
        this.settings = settings;
        seed = RandomStream.deriveSeed(settings.seed(), "pilot after", spent.evaluations());
        double share = Thresholds.PILOT_SHARE;
        jobs = new PilotJobs(
                runner,
                seed,
                spent,
                (long) (share * settings.budget(model) + (1 - share) * spent.evaluations()),
                Deadline.after(share * deadline.secondsLeft()),
                memory);
    }

    /** Makes the plan. The search also tries {@code known}, the tops that an earlier pilot found. */
    Plan plan(List<double[]> known) {
        Reference wide = SearchResult.wide(model);

        Optional<String> ridge = Integrability.alongRidge(jobs);
        if (ridge.isPresent()) {
            log.warnings.add(EvidenceWarnings.infinite(ridge.get()));
            log.say("The density is level along a ridge without end, so no proposal was fitted.");
            return plan(
                    ImportanceEstimator.of(wide, WeightSums.NONE), wide, Symmetry.NONE, Optional.empty(), List.of());
        }
        SearchResult search = ModeSearch.run(jobs, settings.search(), known, seed);
        log.reasons.addAll(search.summary().sentences());
        describe(search.annealing());
        PilotJobs folded = jobs.on(search.symmetry()::fold);
        Optional<Adaptation> fit = new ProposalFit(jobs, search, log).run();
        if (fit.isEmpty()) {
            return plan(
                    new EstimatorChoice(jobs, settings, log).withoutFit(wide),
                    wide,
                    Symmetry.NONE,
                    Optional.of(search.summary()),
                    search.spreadTops(TOPS_KEPT));
        }
        Candidate last = fit.get().last();
        checkTails(folded, fit.get());
        SearchSummary summary = search.summary(folded, last.population());
        Estimator estimator = new EstimatorChoice(folded, settings, log).choose(search, fit.get());
        return plan(
                estimator,
                Trial.defended(model, last.proposal()),
                search.symmetry(),
                Optional.of(summary),
                search.spreadTops(TOPS_KEPT));
    }

    /** Returns a plan that anneals from the proposal of an importance run whose weights have turned out too uneven. */
    Plan strengthen(Plan failed, Tally tally) {
        log.lowerBounds.addAll(failed.lowerBounds());
        log.lowerBounds.add(tally.estimate());
        log.reasons.addAll(failed.reasons());
        log.say(
                "But %d further draws had k-hat %.2f, so the estimate starts afresh and anneals from the proposal.",
                tally.units(), tally.weights().paretoShape());
        PilotJobs folded = jobs.on(failed.symmetry()::fold);
        Estimator estimator = new EstimatorChoice(folded, settings, log)
                .annealed(Candidate.anneal(folded, failed.proposal().withPriorShare(0)), failed.estimator());
        return plan(estimator, failed.proposal(), failed.symmetry(), failed.search(), failed.tops(), false);
    }

    private Plan plan(
            Estimator estimator,
            Reference proposal,
            Symmetry symmetry,
            Optional<SearchSummary> search,
            List<double[]> tops) {
        return plan(
                estimator,
                proposal,
                symmetry,
                search,
                tops,
                settings.method() == EvidenceMethod.AUTO && estimator.method() == EvidenceMethod.IMPORTANCE);
    }

    private Plan plan(
            Estimator estimator,
            Reference proposal,
            Symmetry symmetry,
            Optional<SearchSummary> search,
            List<double[]> tops,
            boolean onTrial) {
        if (jobs.wasCutShort()) {
            log.warnings.add(EvidenceWarnings.pilotCutShort());
        }
        return new Plan(
                estimator,
                proposal,
                symmetry,
                search,
                tops,
                List.copyOf(log.lowerBounds),
                List.copyOf(log.reasons),
                List.copyOf(log.warnings),
                jobs.work(),
                settings.search().effort(),
                jobs.wasCutShort() ? settings.budget(model) : Long.MAX_VALUE,
                onTrial && log.isReliable());
    }

    private void describe(PriorAnnealing annealing) {
        String instead = ", so a wider search and Markov chains took its place.";
        String logZ = LogZ.of(annealing.runs()).describe();
        log.say(
                "Annealing from %s %s",
                PilotLog.wideName(model),
                switch (annealing.outcome()) {
                    case AGREED -> "gave log Z = " + logZ + ".";
                    case SCATTERED -> "gave log Z = " + logZ + ", but its runs disagreed" + instead;
                    case UNFINISHED -> "did not finish" + instead;
                    case NOT_TRIED -> "is too rough in so many dimensions" + instead;
                });
    }

    private void checkTails(PilotJobs folded, Adaptation adaptation) {
        Integrability.alongRay(folded, adaptation.last().proposal())
                .or(() -> Integrability.toOverflow(model, adaptation.last().population()))
                .ifPresent(direction -> log.warnings.add(EvidenceWarnings.infinite(direction)));
        if (!adaptation.settled() && log.warnings.isEmpty()) {
            log.warnings.add(EvidenceWarnings.unsettled());
        }
    }
}
