package io.zhat.evidence;

import io.zhat.diagnostics.Verdict;
import io.zhat.importance.Component;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.WeightSums;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.Warning;
import io.zhat.smc.Rehearsal;
import io.zhat.task.TaskRunner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Explores a model, fits a proposal to it, and chooses the cheapest estimator that its tests allow. */
final class Pilot {
    /** The pilot's share of each budget. */
    private static final double SHARE = 0.75;

    private static final double STAND_IN_SCALE = 5;
    private static final int WIDE_RUNS = 4;
    private static final int MAX_WIDE_DIMENSION = 60;
    private static final double WIDE_RUN_NANOS = 4e9;

    /** Below this efficiency a trial is too small to vouch for the tail of its weights. */
    private static final double LEAST_EFFICIENCY = 0.08;

    private final Model model;
    private final EvidenceMethod asked;
    private final long budget;
    private final PilotJobs jobs;
    private final Mixture wide;
    private final List<Estimate> floors = new ArrayList<>();
    private final List<String> reasons = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();

    Pilot(TaskRunner runner, EvidenceSettings settings, Deadline deadline) {
        model = runner.model();
        asked = settings.method();
        budget = settings.budget(model);
        jobs = new PilotJobs(
                runner, settings.seed(), (long) (SHARE * budget), Deadline.after(SHARE * deadline.secondsLeft()));
        double[] scales = new double[model.dimension()];
        Arrays.fill(scales, STAND_IN_SCALE);
        wide = model.prior().isPresent()
                ? Mixture.PRIOR
                : Mixture.of(
                        Component.diagonal(new double[scales.length], scales).withHeavyTails());
    }

    Plan plan() {
        List<Rehearsal> wideRuns = annealFromWide();
        ModeSearch search = ModeSearch.run(
                jobs, wide, wideRuns.stream().map(Rehearsal::population).toList());
        long count = search.modes().stream().filter(Mode::isIsolated).count();
        reasons.add("Climbs from dispersed starts found " + count + (count == 1 ? " mode." : " modes."));
        Estimator estimator = adapt(search, wideRuns)
                .map(adaptation -> choose(adaptation, search, wideRuns))
                .orElseGet(() -> {
                    reasons.add("No proposal could be fitted, so draws come from " + wideName() + ".");
                    return Estimator.importance(wide, WeightSums.NONE);
                });
        if (jobs.wasCutShort()) {
            warnings.add(Doubts.pilotCutShort());
        }
        return new Plan(estimator, List.copyOf(floors), List.copyOf(reasons), List.copyOf(warnings), jobs.work());
    }

    private List<Rehearsal> annealFromWide() {
        if (model.dimension() > MAX_WIDE_DIMENSION) {
            reasons.add(
                    "In so many dimensions, annealing from " + wideName() + " would be too rough to check anything.");
            return List.of();
        }
        Mixture reference = wide;
        long worth = (long) Math.min(WIDE_RUN_NANOS / Costs.evaluation(model), budget * SHARE / (4 * WIDE_RUNS));
        List<Rehearsal> runs = jobs.run(
                "wide runs", WIDE_RUNS, worth, (own, index, random) -> Rehearsal.fromWide(own, reference, 96, random));
        if (runs.size() < 2) {
            reasons.add("Annealing from " + wideName() + " took too long, and was given up.");
            return List.of();
        }
        floors.add(Estimate.of(runs));
        reasons.add("Annealing from " + wideName() + " gave log Z = "
                + Estimate.of(runs).describe() + ".");
        return runs;
    }

    private Optional<Adaptation> adapt(ModeSearch search, List<Rehearsal> wideRuns) {
        Optional<Mixture> laplace = search.laplace();
        Optional<Adaptation> plain = laplace.map(modes -> modes.levelled(0.05))
                .map(modes -> new Adaptation(modes, Trial.of(jobs, modes), List.of(), 0, true));
        if (plain.isPresent() && plain.get().trial().passes(Adaptation.GOOD) && covers(plain.get(), wideRuns)) {
            reasons.add("The proposal is the normal approximation at each mode, with heavy tails.");
            return plain;
        }
        List<Population> samples = new ArrayList<>(PilotChains.run(jobs, search));
        if (Estimate.of(wideRuns).se() < 1 || samples.isEmpty()) {
            wideRuns.forEach(run -> samples.add(run.population()));
        }
        Optional<Mixture> sampled = samples.isEmpty() ? Optional.empty() : MixtureFit.of(Population.union(samples));
        Optional<Mixture> first = sampled.map(
                        fit -> laplace.map(modes -> fit.with(modes, 0.3)).orElse(fit))
                .or(() -> laplace);
        if (jobs.wasCutShort() && plain.isPresent()) {
            return plain;
        }
        Optional<Adaptation> adapted =
                first.map(fit -> Adaptation.run(jobs, fit, laplace.filter(modes -> modes.size() > 1)));
        adapted.ifPresent(adaptation -> reasons.add(Doubts.text(
                "The proposal has %d component(s), fitted to pilot chains and then %d time(s) to its own weighted draws.",
                adaptation.fitted().size(), adaptation.refits())));
        return adapted;
    }

    /** Returns whether the particles of the wide runs lie where the trial's draws could have gone. */
    private boolean covers(Adaptation adaptation, List<Rehearsal> wideRuns) {
        Mixture fitted = adaptation.fitted();
        List<Population> populations =
                wideRuns.stream().map(Rehearsal::population).toList();
        double limit = adaptation.estimate().logZ() + Math.log(100);
        return populations.isEmpty()
                || jobs
                        .run("coverage", 1, (own, index, random) -> {
                            Density target = own.newDensity();
                            Density proposal = fitted.newFittedSampler();
                            return Optional.of(Population.union(populations)
                                    .mean(point ->
                                            target.logDensity(point) - proposal.logDensity(point) > limit ? 1 : 0));
                        })
                        .stream()
                        .allMatch(uncovered -> uncovered < 0.005);
    }

    private Estimator choose(Adaptation adaptation, ModeSearch search, List<Rehearsal> wideRuns) {
        Trial trial = adaptation.trial();
        floors.add(adaptation.estimate());
        reasons.add(trial.describe() + ".");
        checkTails(adaptation);
        Estimator importance = Estimator.importance(
                Trial.defended(model, adaptation.fitted()), trial.weights().sums());
        boolean missesMass = !search.complete() || Estimate.of(wideRuns).exceeds(adaptation.estimate());
        EvidenceMethod annealing = asked == EvidenceMethod.AUTO ? EvidenceMethod.SMC : asked;
        if (missesMass && !wideRuns.isEmpty() && (annealing == EvidenceMethod.SMC || annealing == EvidenceMethod.AIS)) {
            reasons.add("The proposal misses modes, so the estimate anneals from " + wideName() + ".");
            return affordable(Estimator.annealed(annealing, wideRuns, 256), importance);
        }
        if (!search.complete()) {
            warnings.add(Doubts.modesMissed(search.modes().size()));
        }
        if (asked == EvidenceMethod.IMPORTANCE || !Verdict.isReliable(warnings) && asked == EvidenceMethod.AUTO) {
            return importance;
        }
        if (asked == EvidenceMethod.AUTO && trial.passes(LEAST_EFFICIENCY)) {
            reasons.add("Importance sampling passed its tests.");
            return importance;
        }
        if (asked == EvidenceMethod.AUTO) {
            reasons.add("Those weights are too uneven, so the estimate anneals from the proposal.");
        }
        List<Rehearsal> rehearsals = adaptation.rehearsals().isEmpty()
                ? Adaptation.rehearse(jobs, adaptation.fitted())
                : adaptation.rehearsals();
        if (rehearsals.isEmpty()) {
            reasons.add("No annealing run reached the target, which leaves importance sampling.");
            return importance;
        }
        return affordable(Estimator.annealed(annealing, rehearsals, 16), importance);
    }

    private void checkTails(Adaptation adaptation) {
        Population typical = adaptation.trial().population();
        Mixture fitted = adaptation.fitted();
        if (typical.size() > 0) {
            Component heaviest = fitted.components().get(fitted.shares().indexOf(Collections.max(fitted.shares())));
            Escape.find(jobs, heaviest, typical.spreads())
                    .ifPresent(direction -> warnings.add(Doubts.infinite(direction)));
        }
        if (!adaptation.settled() && warnings.isEmpty()) {
            warnings.add(Doubts.unsettled());
        }
    }

    private Estimator affordable(Estimator wanted, Estimator importance) {
        if (4 * wanted.unitEvaluations() <= budget - jobs.work().evaluations()) {
            return wanted;
        }
        reasons.add("The budget is too small for that, which leaves importance sampling.");
        return importance;
    }

    private String wideName() {
        return model.prior().filter(Prior::isComplete).isPresent() ? "the prior" : "a wide distribution";
    }
}
