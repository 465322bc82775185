package io.zhat.evidence;

import io.zhat.importance.ConditionalNormal;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.importance.WeightSums;
import io.zhat.pilot.PilotJobs;
import io.zhat.search.PriorAnnealing;
import io.zhat.search.SearchResult;
import io.zhat.smc.AdaptiveSmc;
import java.util.List;
import java.util.Optional;

/** Sets up the estimator that was asked for or, for {@code auto}, the cheapest that the pilot's tests allow. */
final class EstimatorChoice {
    /** Resampling among fewer particles does more harm than good. */
    private static final int FEWEST_PARTICLES = 16;

    private final PilotJobs jobs;
    private final EvidenceSettings settings;
    private final EvidenceMethod asked;
    private final PilotLog log;
    private final FromPrior fromPrior;

    EstimatorChoice(PilotJobs folded, EvidenceSettings settings, PilotLog log) {
        jobs = folded;
        this.settings = settings;
        this.log = log;
        asked = settings.method();
        fromPrior = new FromPrior(folded, settings, log);
    }

    Estimator choose(SearchResult search, Adaptation adaptation) {
        Candidate fit = adaptation.last();
        log.lowerBounds.add(fit.estimate());
        log.say("%s.", fit.trial().describe());
        ImportanceEstimator importance = ImportanceEstimator.of(
                Trial.defended(jobs.model(), fit.proposal()),
                fit.trial().weights().sums());
        boolean agreed = search.summary().agreed() || jobs.wasCutShort();
        boolean findsMore = fromPrior.findsMore(search.annealing(), fit.estimate());
        if (agreed ? findsMore : search.hasTooManyModes()) {
            Optional<Estimator> unlisted =
                    fromPrior.instead(search.annealing(), fit, findsMore).filter(this::isAffordable);
            if (unlisted.isPresent()) {
                log.say("The proposal misses mass, so the estimate starts from %s.", PilotLog.wideName(jobs.model()));
                return unlisted.get();
            }
        }
        if (!agreed) {
            log.warnings.add(EvidenceWarnings.modesMissed(search.summary()));
        }
        return switch (asked) {
            case AUTO ->
                log.isReliable()
                        ? rivalled(cheapest(adaptation, importance), search, fit.estimate(), fit.proposal())
                        : importance;
            case IMPORTANCE -> importance;
            case SMC, AIS, BRIDGE -> annealed(runs(fit), importance);
            case TEMPERING, NESTED -> tuned(fit.proposal(), importance);
        };
    }

    /** Returns the estimator for a model to which no proposal could be fitted. Only those that need none can be reliable. */
    Estimator withoutFit(Reference wide) {
        Estimator blind = ImportanceEstimator.of(wide, WeightSums.NONE);
        Estimator chosen =
                asked == EvidenceMethod.TEMPERING || asked == EvidenceMethod.NESTED ? tuned(wide, blind) : blind;
        if (chosen.method() == EvidenceMethod.IMPORTANCE) {
            log.say("No proposal could be fitted, so draws come from %s.", PilotLog.wideName(jobs.model()));
            log.warnings.add(EvidenceWarnings.nothingToFit());
        }
        return chosen;
    }

    /** Returns the estimator that anneals as these runs from the proposal did, or else {@code importance}. */
    Estimator annealed(List<AdaptiveSmc> runs, Estimator importance) {
        return orElse(
                Optional.of(runs)
                        .filter(made -> !made.isEmpty())
                        .map(made -> AnnealingEstimator.of(asked, made, FEWEST_PARTICLES)),
                importance);
    }

    private Estimator tuned(Reference fit, Estimator importance) {
        return orElse(fromPrior.tune(asked, fit).map(Tuned::estimator), importance);
    }

    private Estimator orElse(Optional<Estimator> wanted, Estimator importance) {
        if (wanted.isEmpty()) {
            log.say("No tuning run reached the target, which leaves importance sampling.");
        } else if (!isAffordable(wanted.get())) {
            log.say(
                    "The budget is too small for %s, which leaves importance sampling.",
                    wanted.get().method().label());
        }
        return wanted.filter(this::isAffordable).orElse(importance);
    }

    /** Returns the cheapest estimator that starts from a fit and reaches all that chains and annealing did. */
    private Estimator cheapest(Adaptation adaptation, ImportanceEstimator importance) {
        Candidate fit = adaptation.last();
        if (fit.trial().passes(Thresholds.LEAST_EFFICIENCY) && adaptation.covers()) {
            log.say("Importance sampling passed its tests.");
            return importance;
        }
        List<AdaptiveSmc> runs = runs(fit);
        if (runs.isEmpty()) {
            return annealed(runs, importance);
        }
        log.lowerBounds.add(LogZ.of(runs));
        double annealing = nanos(AnnealingEstimator.of(asked, runs, FEWEST_PARTICLES));
        List<Population> particles = runs.stream().map(AdaptiveSmc::population).toList();
        Coverage annealed = Coverage.of(jobs, particles);
        Estimator longer = importance.withLeastDraws(adaptation.drawsToCover(
                jobs, importance.proposal(), annealed, LogZ.of(runs).logZ()));
        if (isWorth(longer, annealing / Thresholds.WORTH_UNEVEN_WEIGHTS)) {
            log.say(
                    "Those weights are uneven, but %,d draws reach as far as chains and annealing did.",
                    longer.units().fewest());
            return longer;
        }
        double worth = Math.max(annealing, Thresholds.WORTH_EXACT_LATENTS_NANOS);
        Optional<LatentFit> latent = LatentFit.of(jobs, Population.union(particles), worth)
                .filter(found -> !fit.estimate().exceeds(found.trial().estimate()));
        if (latent.isPresent()) {
            Trial trial = latent.get().trial();
            ConditionalNormal proposal = latent.get().proposal();
            Estimator conditional = ImportanceEstimator.of(
                            proposal, trial.weights().sums())
                    .withLeastDraws(adaptation.drawsToCover(
                            jobs, proposal, annealed, trial.estimate().logZ()));
            log.lowerBounds.add(trial.estimate());
            log.say(
                    "%d coordinates are normal given the others. With those drawn exactly, %s.",
                    proposal.split().latent().size(), trial.describe());
            if (isWorth(conditional, worth)) {
                return conditional;
            }
        }
        log.say("Those weights are too uneven, so the estimate anneals from the proposal.");
        return annealed(runs, importance);
    }

    /**
     * Lets tempering and nested sampling compete where the choice so far is slow, or where both optimisers and annealing
     * may have been blind: plateaus stop the first, and phase transitions the second.
     */
    private Estimator rivalled(Estimator incumbent, SearchResult search, LogZ estimate, Reference fit) {
        boolean blind = search.annealing().outcome() == PriorAnnealing.Outcome.SCATTERED
                && search.summary().modeCount() == 0;
        if (!(blind || nanos(incumbent) > Thresholds.WORTH_A_RIVAL_NANOS) || !fromPrior.canTune()) {
            return incumbent;
        }
        Optional<Tuned> rival = fromPrior
                .tune(blind ? EvidenceMethod.NESTED : EvidenceMethod.TEMPERING, fit)
                .filter(tuned -> isAffordable(tuned.estimator()) && !estimate.exceeds(tuned.estimate()));
        if (rival.filter(tuned -> tuned.estimate().exceeds(estimate)).isPresent()) {
            log.say("That is more mass than the proposal has, so it makes the estimate.");
        } else if (rival.filter(tuned -> nanos(tuned.estimator()) < nanos(incumbent))
                .isPresent()) {
            log.say("That promises to be cheaper, so it makes the estimate.");
        } else {
            return incumbent;
        }
        return rival.orElseThrow().estimator();
    }

    private List<AdaptiveSmc> runs(Candidate fit) {
        return fit.isAnnealed() ? fit.adaptiveRuns() : Candidate.anneal(jobs, fit.proposal());
    }

    private double nanos(Estimator estimator) {
        return estimator.nanosTo(Thresholds.TARGET_MARGIN * settings.targetSe(), jobs.model());
    }

    private boolean isWorth(Estimator estimator, double nanos) {
        return nanos(estimator) < nanos
                && isAffordable(estimator, (double) estimator.units().fewest());
    }

    /** Fewer than four units give no error at all. */
    private boolean isAffordable(Estimator estimator) {
        return isAffordable(estimator, 4);
    }

    private boolean isAffordable(Estimator estimator, double units) {
        return units * (double) estimator.units().evaluations()
                <= (double) (settings.budget(jobs.model()) - jobs.work().evaluations());
    }
}
